// Makes each heading of a table a button that sorts by its column. Empty cells stay last.
for (const table of document.querySelectorAll('table')) {
  const body = table.tBodies[0], rows = [...body.rows], headings = [...table.tHead.rows[0].cells];
  const words = new Intl.Collator('en', {numeric: true});
  headings.forEach((heading, column) => {
    const text = row => row.cells[column].textContent, filled = rows.filter(text);
    if (filled.length < 2) return;
    const areNumbers = filled.every(row => !isNaN(text(row)));
    const compare = (a, b) => areNumbers ? text(a) - text(b) : words.compare(text(a), text(b));
    const button = document.createElement('button');
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener('click', () => {
      const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      headings.forEach(other => other.removeAttribute('aria-sort'));
      heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      body.append(...[...filled].sort((a, b) => sign * compare(a, b)), ...rows.filter(row => !text(row)));
    });
  });
}
