// What is cut off, overlaps or is empty on the page.
() => {
  const faults = [], box = element => element.getBoundingClientRect();
  if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
  for (const table of document.querySelectorAll('.scroll'))
    if (table.scrollWidth > table.clientWidth + 1) faults.push('cut off: ' + table.innerText.slice(0, 40));
  for (const table of document.querySelectorAll('.cards')) {
    const last = table.querySelector('td:last-child'), isCards = getComputedStyle(table).display === 'block';
    if (isCards && last && getComputedStyle(last, '::before').content === 'none')
      faults.push('no headings: ' + table.innerText.slice(0, 40));
  }
  for (const svg of document.querySelectorAll('figure > svg')) {
    const name = svg.getAttribute('aria-label'), outer = box(svg), texts = [...svg.querySelectorAll('text')].filter(text => box(text).width);
    if (/NaN|inf/.test([...svg.querySelectorAll('path')].map(p => p.getAttribute('d')))) faults.push('no number: ' + name);
    if (![...svg.querySelectorAll('path[fill], path[stroke]')].some(p => p.getAttribute('d'))) faults.push('empty: ' + name);
    texts.forEach((text, index) => {
      const a = box(text);
      if (a.left < outer.left - 1 || a.right > outer.right + 1 || a.top < outer.top - 1 || a.bottom > outer.bottom + 1)
        faults.push(`cut off: ${text.textContent} in ${name}`);
      for (const other of texts.slice(0, index)) {
        const b = box(other);
        if (a.left + 1 < b.right && b.left + 1 < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom)
          faults.push(`overlap: ${text.textContent} and ${other.textContent} in ${name}`);
      }
    });
  }
  return faults;
}
