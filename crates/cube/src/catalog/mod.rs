mod area;
mod revision;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use offing_core::{LonLat, Result};
use rayon::prelude::*;

pub use self::area::{Sink, Swept};
use crate::grid::{Grid, is_same_cell};
use crate::header::{Block, Field, Header, Request, Storage, read_blocks};
use crate::merge::{CellYear, Contribution, merge};
use crate::steps::Step;
use crate::table::Column;
use crate::variable::{Timing, Variable};

/// A set of files that together hold some variables.
pub struct Catalog {
    variables: &'static [Variable],
    files: Vec<(PathBuf, Header)>,
    /// The distinct grids. Most archives have one, however many files they have.
    grids: Vec<Grid>,
    entries: Vec<Entry>,
}

/// What to read of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Span {
    /// The variables that are maps.
    Timeless,
    /// The series, for one UTC year.
    Year(i32),
}

impl Span {
    /// The year, if it is one.
    pub fn year(self) -> Option<i32> {
        if let Span::Year(year) = self { Some(year) } else { None }
    }
}

/// A grid cell near a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NearCell {
    /// The cell's centre.
    pub centre: LonLat,
    /// Its distance from the place.
    pub distance_km: f64,
}

/// The time steps that the headers promise for one variable, cell and year.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Holding {
    /// The distinct instants, ascending.
    pub times_s: Vec<i64>,
    /// How many of them come more than once.
    pub repeated: usize,
    /// How many of them come from ERA5T alone.
    pub provisional: usize,
}

/// One field, with what is looked up often.
struct Entry {
    file: usize,
    field: usize,
    variable: usize,
    grid: usize,
    spans: BTreeSet<Span>,
}

/// What is wanted of one entry.
struct Need<'a> {
    entry: &'a Entry,
    spans: BTreeSet<Span>,
    cells: BTreeSet<usize>,
}

/// Values read from one entry for some of its steps.
struct Piece<'a> {
    entry: &'a Entry,
    steps: Range<usize>,
    cells: Vec<usize>,
    block: Block,
}

impl Catalog {
    /// Gathers files whose headers were read for `variables`. Among equals, the first file wins.
    pub fn new(variables: &'static [Variable], files: Vec<(PathBuf, Header)>) -> Catalog {
        let (mut grids, mut entries) = (Vec::new(), Vec::new());
        for (file, (_, header)) in files.iter().enumerate() {
            for (index, field) in header.fields.iter().enumerate() {
                let grid = grids.iter().position(|grid| *grid == field.grid).unwrap_or_else(|| {
                    grids.push(field.grid.clone());
                    grids.len() - 1
                });
                let spans = match variables[field.variable].timing {
                    Timing::Series => field.steps.years().map(Span::Year).collect(),
                    _ => BTreeSet::from([Span::Timeless]),
                };
                entries.push(Entry { file, field: index, variable: field.variable, grid, spans });
            }
        }
        Catalog { variables, files, grids, entries }
    }

    /// The variables wanted.
    pub fn variables(&self) -> &'static [Variable] {
        self.variables
    }

    /// Whether any file holds a variable.
    pub fn holds(&self, variable: usize) -> bool {
        self.entries.iter().any(|entry| entry.variable == variable)
    }

    /// Each file with the names of all its variables, the wanted ones first, and whether it has any
    /// of those.
    pub(crate) fn contents(&self) -> impl Iterator<Item = (&Path, Vec<&str>, bool)> {
        self.files.iter().map(|(path, header)| {
            let wanted = header.fields.iter().map(|field| self.name_in(field));
            let mut names: Vec<&str> =
                wanted.chain(header.others.iter().map(String::as_str)).collect();
            names.dedup();
            (path.as_path(), names, !header.fields.is_empty())
        })
    }

    /// Each column that is read from a table, with its file.
    pub(crate) fn columns(&self) -> impl Iterator<Item = (&Path, &Column)> {
        self.entries.iter().filter_map(|entry| match &self.field(entry).storage {
            Storage::Table(column) => Some((self.files[entry.file].0.as_path(), column)),
            Storage::NetCdf(_) | Storage::Grib(_) => None,
        })
    }

    /// Whether any of a cell's values come from a table.
    pub fn reads_table(&self, cell: LonLat, span: Span) -> bool {
        let is_table = |entry: &&Entry| matches!(self.field(entry).storage, Storage::Table(_));
        self.entries_for(cell, span).iter().any(is_table)
    }

    /// What the first file that gives a cell's values of a variable calls it.
    pub(crate) fn name_at(&self, cell: LonLat, span: Span, variable: usize) -> &str {
        let entry = self.entries_for(cell, span).into_iter().find(|own| own.variable == variable);
        entry.map_or(self.variables[variable].name(), |entry| self.name_in(self.field(entry)))
    }

    fn name_in<'a>(&self, field: &'a Field) -> &'a str {
        field.name().unwrap_or(self.variables[field.variable].name())
    }

    /// The years in which any of `variables` has a step, ascending.
    pub fn years(&self, variables: &[usize]) -> Vec<i32> {
        let entries = self.entries.iter().filter(|entry| variables.contains(&entry.variable));
        let spans: BTreeSet<&Span> = entries.flat_map(|entry| &entry.spans).collect();
        spans.into_iter().filter_map(|span| span.year()).collect()
    }

    /// The cells of `variables` within `radius_km` of a place, nearest first.
    pub fn cells_near(&self, place: LonLat, radius_km: f64, variables: &[usize]) -> Vec<NearCell> {
        let around = self.grids_of(variables).flat_map(|grid| grid.cells_around(place, radius_km));
        let mut cells = by_distance(place, around);
        cells.retain(|cell| cell.distance_km <= radius_km);
        cells
    }

    /// About the nearest cell of `variables`, however far.
    pub fn cell_towards(&self, place: LonLat, variables: &[usize]) -> Option<NearCell> {
        let cells = self.grids_of(variables).filter_map(|grid| grid.cell_towards(place));
        by_distance(place, cells).first().copied()
    }

    /// The files on which a cell's values depend, in order of precedence.
    pub fn sources(&self, cell: LonLat, span: Span) -> Vec<&Path> {
        self.paths(self.entries_for(cell, span))
    }

    /// The files that give a cell's values of one variable.
    pub fn sources_of(&self, cell: LonLat, span: Span, variable: usize) -> Vec<&Path> {
        self.paths(self.entries_for(cell, span).into_iter().filter(|e| e.variable == variable))
    }

    /// What the headers promise for one variable.
    pub fn holding(&self, cell: LonLat, year: i32, variable: usize) -> Holding {
        let mut seen: BTreeMap<i64, (usize, usize)> = BTreeMap::new();
        let entries = self.entries_for(cell, Span::Year(year));
        for entry in entries.into_iter().filter(|entry| entry.variable == variable) {
            for (_, step) in self.field(entry).steps.in_year(year) {
                let (finals, provisionals) = seen.entry(step.time_s).or_default();
                *if step.provisional { provisionals } else { finals } += 1;
            }
        }
        Holding {
            repeated: seen.values().filter(|(finals, others)| *finals.max(others) > 1).count(),
            provisional: seen.values().filter(|(finals, _)| *finals == 0).count(),
            times_s: seen.into_keys().collect(),
        }
    }

    /// Reads and merges each wanted cell and span, touching every stored chunk once.
    ///
    /// `on_file` is called as each file is finished.
    pub fn read(
        &self,
        wanted: &[(LonLat, Span)],
        on_file: &(dyn Fn(&Path) + Sync),
    ) -> Result<Vec<CellYear>> {
        let mut cells: Vec<LonLat> = Vec::new();
        let mut cell_of = Vec::new();
        let mut needs: BTreeMap<(usize, usize), Need> = BTreeMap::new();
        for &(cell, span) in wanted {
            let index = cells.iter().position(|known| *known == cell).unwrap_or_else(|| {
                cells.push(cell);
                cells.len() - 1
            });
            cell_of.push(index);
            for entry in self.entries_for(cell, span) {
                let blank = Need { entry, spans: BTreeSet::new(), cells: BTreeSet::new() };
                let need = needs.entry((entry.file, entry.field)).or_insert(blank);
                need.spans.insert(span);
                need.cells.insert(index);
            }
        }
        let mut pieces: Vec<Piece> = Vec::new();
        for Need { entry, spans, cells: needed } in needs.into_values() {
            let stretches = match spans.contains(&Span::Timeless) {
                true => std::iter::once(0..1).collect(),
                false => self.field(entry).steps.stretches(|y| spans.contains(&Span::Year(y))),
            };
            pieces.extend(stretches.into_iter().map(|steps| Piece {
                entry,
                steps,
                cells: needed.iter().copied().collect(),
                block: Vec::new(),
            }));
        }
        let by_file = pieces.par_chunk_by_mut(|a, b| a.entry.file == b.entry.file);
        // Collected before `?`, so that the error reported does not depend on the threads.
        let outcomes: Vec<Result<()>> =
            by_file.map(|pieces| self.fill(pieces, &cells, on_file)).collect();
        outcomes.into_iter().collect::<Result<()>>()?;
        let merged = wanted.par_iter().zip(cell_of);
        Ok(merged.map(|(&(_, span), cell)| self.merge_pieces(&pieces, cell, span)).collect())
    }

    fn fill(&self, pieces: &mut [Piece], cells: &[LonLat], on_file: &dyn Fn(&Path)) -> Result<()> {
        let indices = |piece: &Piece| -> Vec<_> {
            let grid = &self.grids[piece.entry.grid];
            piece.cells.iter().filter_map(|cell| grid.index_of(cells[*cell])).collect()
        };
        let indices: Vec<_> = pieces.iter().map(indices).collect();
        let requests: Vec<_> = (pieces.iter().zip(&indices))
            .map(|(piece, cells)| Request {
                storage: self.field(piece.entry),
                steps: piece.steps.clone(),
                cells,
            })
            .collect();
        let path = &self.files[pieces[0].entry.file].0;
        let blocks = read_blocks(path, &requests)?;
        on_file(path);
        pieces.iter_mut().zip(blocks).for_each(|(piece, block)| piece.block = block);
        Ok(())
    }

    fn merge_pieces(&self, pieces: &[Piece], cell: usize, span: Span) -> CellYear {
        let relevant = pieces.iter().filter(|piece| piece.entry.spans.contains(&span));
        let parts: Vec<_> = relevant
            .filter_map(|piece| {
                let position = piece.cells.binary_search(&cell).ok()?;
                let steps = match span {
                    Span::Timeless => vec![(0, Step { time_s: 0, provisional: false })],
                    Span::Year(year) => (self.field(piece.entry).steps.in_year(year))
                        .filter(|(index, _)| piece.steps.contains(index))
                        .map(|(index, step)| (index - piece.steps.start, step))
                        .collect(),
                };
                Some((piece, position, steps))
            })
            .collect();
        let mut contributions: Vec<Contribution> = Vec::new();
        let mut map_files: BTreeMap<usize, usize> = BTreeMap::new();
        for (piece, position, steps) in &parts {
            let Entry { variable, file, .. } = *piece.entry;
            // Another cell may have needed a later file's map, which this one must not depend on.
            if self.is_constant(variable) && *map_files.entry(variable).or_insert(file) != file {
                continue;
            }
            let (field, values) = (self.field(piece.entry), &piece.block[*position]);
            contributions.push(Contribution {
                variable,
                quantum: field.quantum,
                wrap: field.wrap(),
                steps,
                values,
            });
        }
        merge(self.variables, &contributions)
    }

    /// A constant comes from the first file that has it, so that adding a year never rereads it.
    fn entries_for(&self, cell: LonLat, span: Span) -> Vec<&Entry> {
        let mut covers: Vec<Option<bool>> = vec![None; self.grids.len()];
        let mut entries: Vec<&Entry> = Vec::new();
        for entry in self.entries.iter().filter(|entry| entry.spans.contains(&span)) {
            let superseded = self.is_constant(entry.variable)
                && entries.iter().any(|e| e.variable == entry.variable && e.file != entry.file);
            let covered = || self.grids[entry.grid].index_of(cell).is_some();
            if !superseded && *covers[entry.grid].get_or_insert_with(covered) {
                entries.push(entry);
            }
        }
        entries
    }

    fn grids_of(&self, variables: &[usize]) -> impl Iterator<Item = &Grid> {
        let entries = self.entries.iter().filter(|entry| variables.contains(&entry.variable));
        let grids: BTreeSet<usize> = entries.map(|entry| entry.grid).collect();
        grids.into_iter().map(|grid| &self.grids[grid])
    }

    fn paths<'a>(&self, entries: impl IntoIterator<Item = &'a Entry>) -> Vec<&Path> {
        let files: BTreeSet<usize> = entries.into_iter().map(|entry| entry.file).collect();
        files.into_iter().map(|file| self.files[file].0.as_path()).collect()
    }

    fn is_constant(&self, variable: usize) -> bool {
        self.variables[variable].timing == Timing::Constant
    }

    fn field(&self, entry: &Entry) -> &Field {
        &self.files[entry.file].1.fields[entry.field]
    }
}

/// Ties go to the south-west, so that the order of a file's axes never decides.
fn by_distance(place: LonLat, cells: impl Iterator<Item = LonLat>) -> Vec<NearCell> {
    let mut near: Vec<NearCell> =
        cells.map(|centre| NearCell { centre, distance_km: place.distance_km(centre) }).collect();
    let order = |cell: &NearCell| {
        [cell.distance_km * 1e6, cell.centre.lat * 1e4, cell.centre.lon * 1e4]
            .map(|x| x.round() as i64)
    };
    near.sort_by_key(order);
    near.dedup_by(|a, b| is_same_cell(a.centre, b.centre));
    near
}
