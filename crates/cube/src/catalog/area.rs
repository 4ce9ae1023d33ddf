//! Whole areas of a catalog, for maps.

use std::ops::Range;
use std::path::Path;

use offing_core::{Bounds, LonLat, PixelGrid};
use rayon::prelude::*;

use super::{Catalog, Entry, Span};
use crate::header::Storage;
use crate::nc::hdf5::File;
use crate::nc::planes::{self, Source};
use crate::nc::tiles;

/// Takes the values of one tile of cells, a few steps at a time and in order.
pub trait Sink: Send {
    /// `values[variable]` holds every place of the tile at the first step, then at the next. It is
    /// empty for a variable that the files lack.
    fn take(&mut self, steps: Range<usize>, values: &[Vec<f32>]);
}

/// A tile that has been read.
pub struct Swept<S> {
    /// What took its values.
    pub sink: S,
    /// Each wanted cell whose values were all plausible: its index, and its place in the tile.
    pub cells: Vec<(usize, usize)>,
}

/// Fields that share a stretch of time.
struct Segment<'a> {
    times_s: Vec<i64>,
    /// Each with its first step.
    entries: Vec<(&'a Entry, usize)>,
}

impl Catalog {
    /// The box of each grid of some variables, to the outer edges of its cells.
    pub fn extents(&self, variables: &[usize]) -> Vec<Bounds> {
        self.grids_of(variables).filter_map(|grid| Some(grid.pixels()?.bounds())).collect()
    }

    /// Pixels over a box whose centres are cells of the first grid of some variables, or would be
    /// if it reached that far.
    pub fn lattice(&self, variables: &[usize], bounds: Bounds) -> Option<PixelGrid> {
        Some(self.grids_of(variables).find_map(|grid| grid.pixels())?.over(bounds))
    }

    /// The files' own coordinates of a cell, if any of some variables has it.
    pub fn cells_at(
        &self,
        variables: &[usize],
        places: impl Iterator<Item = LonLat>,
    ) -> Vec<Option<LonLat>> {
        let grids: Vec<_> = self.grids_of(variables).collect();
        places
            .map(|place| grids.iter().find_map(|grid| Some(grid.centre(grid.index_of(place)?))))
            .collect()
    }

    /// The files on which any of some cells depends, in order of precedence.
    pub fn sources_in(&self, cells: &[LonLat], year: i32) -> Vec<&Path> {
        self.paths(self.entries_in(cells, year))
    }

    /// Reads a year of many cells straight from the files' chunks, which is several times quicker
    /// than [`Self::read`].
    ///
    /// `None` when there is anything to merge or the storage is unusual.
    /// `start` makes a sink from the instants and the places in a tile.
    pub fn sweep<S: Sink>(
        &self,
        (cells, year): (&[LonLat], i32),
        needed: &[usize],
        start: impl Fn(&[i64], usize) -> S + Sync,
    ) -> Option<Vec<Swept<S>>> {
        let entries = self.entries_in(cells, year);
        let grid = entries
            .first()
            .map(|entry| entry.grid)
            .filter(|grid| entries.iter().all(|entry| entry.grid == *grid))?;
        let indices: Vec<_> =
            cells.iter().map(|cell| self.grids[grid].index_of(*cell)).collect::<Option<_>>()?;
        let segments = self.segments(&entries, year, needed)?;
        let times_s: Vec<i64> =
            segments.iter().flat_map(|segment| &segment.times_s).copied().collect();
        let is_ascending = times_s.windows(2).all(|pair| pair[0] < pair[1]) && times_s.len() > 1;

        let mut numbers: Vec<usize> = entries.iter().map(|entry| entry.file).collect();
        numbers.dedup();
        let files: Vec<File> =
            numbers.iter().map(|file| File::open(&self.files[*file].0)).collect::<Option<_>>()?;
        let open = |&(entry, first_step): &(&Entry, usize)| {
            let field = self.field(entry);
            let (Storage::NetCdf(slab), None) = (&field.storage, field.member) else { return None };
            let file = &files[numbers.binary_search(&entry.file).ok()?];
            Source::open(
                file,
                slab,
                (entry.variable, &self.variables[entry.variable].plausible),
                first_step,
            )
        };
        let sources: Vec<Vec<Source>> = segments
            .iter()
            .map(|segment| segment.entries.iter().map(open).collect())
            .collect::<Option<_>>()?;
        let &[_, rows, columns] = sources[0][0].chunk() else { return None };
        let are_alike = sources.iter().all(|own| {
            own.iter().all(|one| {
                (one.chunk(), one.first_step) == (own[0].chunk(), own[0].first_step)
                    && one.chunk()[1..] == [rows, columns]
            })
        });
        if !(is_ascending && are_alike) {
            return None;
        }
        let tiles = tiles(&indices, rows, columns);
        let swept = tiles.par_iter().map(|tile| {
            let corner = [tile[0].1.row / rows * rows, tile[0].1.column / columns * columns];
            let in_plane = |pair: &(usize, crate::grid::GridIndex)| {
                pair.1.row % rows * columns + pair.1.column % columns
            };
            let mut taken: Vec<usize> = tile.iter().map(in_plane).collect();
            taken.sort_unstable();
            taken.dedup();
            // Picking places out pays only where many between them are not wanted.
            let span = taken[0]..taken[taken.len() - 1] + 1;
            if taken.len() * 4 > span.len() * 3 {
                taken = span.collect();
            }
            let runs: Vec<Range<usize>> =
                taken.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect();
            let (mut sink, mut is_flawed) = (start(&times_s, taken.len()), vec![0; taken.len()]);
            let (mut values, mut before) = (vec![Vec::new(); self.variables.len()], 0);
            let mut repeats = Repeats::new(taken.len());
            for (segment, sources) in segments.iter().zip(&sources) {
                planes::read(
                    sources,
                    (corner, segment.times_s.len()),
                    &runs,
                    (&mut values, &mut is_flawed),
                    |steps, values| {
                        repeats.watch(before + steps.start, &values[needed[0]]);
                        sink.take(before + steps.start..before + steps.end, values);
                    },
                )?;
                before += segment.times_s.len();
            }
            let places = tile
                .iter()
                .map(|pair| (pair.0, taken.partition_point(|place| *place < in_plane(pair))));
            let is_sound = |place: usize| is_flawed[place] == 0 && !repeats.were_seen(place);
            Some(Swept { sink, cells: places.filter(|(_, place)| is_sound(*place)).collect() })
        });
        swept.collect()
    }

    /// `None` unless each segment has the same variables, once each, the needed among them.
    fn segments<'a>(
        &self,
        entries: &[&'a Entry],
        year: i32,
        needed: &[usize],
    ) -> Option<Vec<Segment<'a>>> {
        let mut segments: Vec<Segment> = Vec::new();
        for &entry in entries {
            let (steps, times_s): (Vec<usize>, Vec<i64>) = self
                .field(entry)
                .steps
                .in_year(year)
                .map(|(index, step)| (index, step.time_s))
                .unzip();
            let first = steps
                .first()
                .copied()
                .filter(|first| steps.iter().copied().eq(*first..first + steps.len()))?;
            match segments.iter_mut().find(|segment| segment.times_s == times_s) {
                Some(segment) => segment.entries.push((entry, first)),
                None => segments.push(Segment { times_s, entries: vec![(entry, first)] }),
            }
        }
        segments.sort_by_key(|segment| segment.times_s[0]);
        segments.iter_mut().for_each(|segment| segment.entries.sort_by_key(|pair| pair.0.variable));
        let variables = |segment: &Segment| {
            segment.entries.iter().map(|pair| pair.0.variable).collect::<Vec<_>>()
        };
        let held = variables(segments.first()?);
        let is_plain = held.windows(2).all(|pair| pair[0] < pair[1])
            && needed.iter().all(|variable| held.contains(variable))
            && segments.iter().all(|segment| variables(segment) == held);
        is_plain.then_some(segments)
    }

    fn entries_in(&self, cells: &[LonLat], year: i32) -> Vec<&Entry> {
        let mut covers: Vec<Option<bool>> = vec![None; self.grids.len()];
        let in_year = self.entries.iter().filter(|entry| entry.spans.contains(&Span::Year(year)));
        let is_met = |entry: &&Entry| {
            *covers[entry.grid].get_or_insert_with(|| {
                cells.iter().any(|cell| self.grids[entry.grid].index_of(*cell).is_some())
            })
        };
        in_year.filter(is_met).collect()
    }
}

/// Spots places whose value may stand still for a dozen steps, from every fourth step.
struct Repeats {
    last: Vec<f32>,
    /// Samples in a row that equalled the one before. It stays at 2 once it is there.
    count: Vec<u32>,
}

impl Repeats {
    fn new(places: usize) -> Self {
        Repeats { last: vec![f32::NAN; places], count: vec![0; places] }
    }

    fn watch(&mut self, first_step: usize, values: &[f32]) {
        let steps = values.chunks_exact(self.last.len());
        for step in steps.skip(first_step.next_multiple_of(4) - first_step).step_by(4) {
            for ((count, last), value) in self.count.iter_mut().zip(&mut self.last).zip(step) {
                *count = (*count + 1).min(2) * u32::from((last == value) | (*count == 2));
                *last = *value;
            }
        }
    }

    fn were_seen(&self, place: usize) -> bool {
        self.count[place] == 2
    }
}
