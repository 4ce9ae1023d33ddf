//! The shape of this crate: its folders are the steps, and imports run one way.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};

/// Each may import those before it.
const FOLDERS: [&str; 7] =
    ["config", "inputs", "survey", "design", "appraise", "decide", "publish"];

/// A file, as the path of its module.
type Module = Vec<String>;

/// Collects the paths that a file names, from the crate's root.
struct Paths {
    within: Module,
    named: Vec<Module>,
}

impl Paths {
    fn add(&mut self, path: Module) {
        let mut whole = self.within.clone();
        for part in path {
            match part.as_str() {
                "crate" => whole.clear(),
                "super" => drop(whole.pop()),
                "self" => {}
                _ => whole.push(part),
            }
        }
        self.named.push(whole);
    }

    fn add_tree(&mut self, mut path: Module, tree: &UseTree) {
        match tree {
            UseTree::Path(part) => {
                path.push(part.ident.to_string());
                self.add_tree(path, &part.tree);
            }
            UseTree::Group(all) => {
                all.items.iter().for_each(|one| self.add_tree(path.clone(), one))
            }
            UseTree::Name(last) => self.add([path, vec![last.ident.to_string()]].concat()),
            UseTree::Rename(last) => self.add([path, vec![last.ident.to_string()]].concat()),
            UseTree::Glob(_) => self.add(path),
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_tree(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.add(path.segments.iter().map(|part| part.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        self.within.push(item.ident.to_string());
        visit::visit_item_mod(self, item);
        self.within.pop();
    }
}

fn read(path: &Path, module: Module, named: &mut BTreeMap<Module, Vec<Module>>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let stem = entry.file_stem().unwrap().to_str().unwrap().to_owned();
            let own = (!["mod", "lib"].contains(&stem.as_str())).then_some(stem);
            read(&entry, module.iter().cloned().chain(own).collect(), named);
        }
    } else if path.extension().is_some_and(|ending| ending == "rs") {
        let mut paths = Paths { within: module.clone(), named: Vec::new() };
        paths.visit_file(&syn::parse_file(&std::fs::read_to_string(path).unwrap()).unwrap());
        named.insert(module, paths.named);
    }
}

/// The other files that each file imports from. A re-export counts as an import.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut named = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new(), &mut named);
    let file_of = |path: &Module| {
        (0..=path.len())
            .rev()
            .map(|length| path[..length].to_vec())
            .find(|own| named.contains_key(own))
    };
    let of_file = |(file, paths): (&Module, &Vec<Module>)| {
        (file.clone(), paths.iter().filter_map(file_of).filter(|other| other != file).collect())
    };
    named.iter().map(of_file).collect()
}

#[test]
fn no_file_is_in_a_circle_of_imports() {
    let mut left = imports();
    assert!(left[&vec!["run".to_owned()]].contains(&vec!["decide".to_owned()]));
    let is_leaf = |file: &&Module, left: &BTreeMap<Module, BTreeSet<Module>>| {
        left[*file].iter().all(|other| !left.contains_key(other))
    };
    while let Some(leaf) = left.keys().find(|file| is_leaf(file, &left)).cloned() {
        left.remove(&leaf);
    }
    assert!(left.is_empty(), "these are in a circle, or import one: {:?}", left.keys());
}

#[test]
fn the_folders_are_the_steps_and_none_imports_a_later_one() {
    let imports = imports();
    let folders: BTreeSet<&str> =
        imports.keys().filter(|file| file.len() > 1).map(|file| file[0].as_str()).collect();
    assert_eq!(folders, FOLDERS.into());
    let step =
        |file: &Module| FOLDERS.iter().position(|name| file.first().is_some_and(|own| own == name));
    for (file, others) in imports.iter().filter(|(file, _)| step(file).is_some()) {
        assert_eq!(others.iter().find(|other| step(other) > step(file)), None, "{file:?}");
    }
}
