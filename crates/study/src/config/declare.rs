//! How a key is declared. The reader, the schema, the manual and `run.json` all follow from that.

use std::marker::PhantomData;
use std::ops::Deref;
use std::path::PathBuf;

use super::needs::Need;

/// A key, and the type that it is read as.
pub(crate) struct Key<T> {
    pub(crate) spec: KeySpec,
    read_as: PhantomData<fn() -> T>,
}

#[derive(Clone, Copy)]
pub(crate) struct KeySpec {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    /// A lone value stands for a list of one.
    pub(crate) is_list: bool,
    pub(crate) is_required: bool,
    pub(crate) least: f64,
    pub(crate) most: f64,
    pub(crate) default: Option<Literal>,
    /// In words, a default that depends on other keys or on the data.
    pub(crate) otherwise: &'static str,
    pub(crate) unit: &'static str,
    pub(crate) help: &'static str,
    /// A value to suggest where the key is needed.
    pub(crate) example: &'static str,
    /// Added to the remedy for a wrong value.
    pub(crate) hint: &'static str,
    pub(crate) needs: &'static [Need],
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Number,
    Integer,
    /// A number, or a fraction as text. A list of them may come in rows.
    Ratio,
    Flag,
    Text,
    /// Relative to the config.
    Path,
    /// One of some names.
    Choice(fn() -> Vec<String>),
    /// A table of other keys.
    Keys,
}

#[derive(Clone, Copy)]
pub(crate) enum Literal {
    Number(f64),
    Numbers(&'static [f64]),
    Flag(bool),
    Text(&'static str),
}

pub(crate) struct SectionSpec {
    /// Empty for the top level.
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    /// How many there may be of a section that comes once for each item.
    pub(crate) most_items: Option<usize>,
    pub(crate) needs: &'static [Need],
    /// Whether its heading alone asks for something.
    pub(crate) is_switch: bool,
    pub(crate) keys: &'static [KeySpec],
    /// Those that a stage crate declares.
    pub(crate) more_keys: fn() -> Vec<KeySpec>,
    pub(crate) sections: &'static [&'static SectionSpec],
}

/// Declares a module of keys, each as `NAME: type = key(..)`, and `SECTION`, which lists them.
/// A key whose type is not an `Option` or a list, and that has no default, is required.
macro_rules! section {
    ($module:ident = $section:expr; $($key:ident: $type:ty = $spec:expr;)*) => {
        pub(crate) mod $module {
            use super::*;

            $(pub(crate) const $key: Key<$type> = Key::new($spec);)*
            pub(crate) const SECTION: SectionSpec = $section.with_keys(&[$($key.spec),*]);
        }
    };
}
pub(super) use section;

/// A value that has passed its key's checks.
pub(crate) enum Checked {
    Absent,
    Number(f64),
    Flag(bool),
    Text(String),
    Path { typed: String, resolved: PathBuf },
    List(Vec<Checked>),
    Keys(serde_json::Value),
}

pub(crate) struct Ratio(pub(super) f64);

/// A type that a key can be read as.
pub(crate) trait Typed: Sized {
    const KIND: Kind;
    const IS_LIST: bool = false;
    const MAY_BE_ABSENT: bool = false;

    /// `None` if a value is needed and there is none.
    fn of(value: Checked) -> Option<Self>;
}

/// A type that is read from one of some names.
pub(crate) trait Choice: Sized {
    fn options() -> Vec<(impl Into<String>, Self)>;
}

pub(super) const fn key(name: &'static str, help: &'static str) -> KeySpec {
    KeySpec {
        name,
        kind: Kind::Text,
        is_list: false,
        is_required: false,
        least: f64::MIN,
        most: f64::MAX,
        default: None,
        otherwise: "",
        unit: "",
        help,
        example: "",
        hint: "",
        needs: &[],
    }
}

pub(super) const fn once(name: &'static str, help: &'static str) -> SectionSpec {
    SectionSpec {
        name,
        help,
        most_items: None,
        needs: &[],
        is_switch: false,
        keys: &[],
        more_keys: Vec::new,
        sections: &[],
    }
}

pub(super) const fn repeated(name: &'static str, most: usize, help: &'static str) -> SectionSpec {
    SectionSpec { most_items: Some(most), ..once(name, help) }
}

impl<T: Typed> Key<T> {
    pub(super) const fn new(spec: KeySpec) -> Key<T> {
        let is_required = spec.is_required || (!T::MAY_BE_ABSENT && spec.default.is_none());
        let spec = KeySpec { kind: T::KIND, is_list: T::IS_LIST, is_required, ..spec };
        Key { spec, read_as: PhantomData }
    }
}

impl<T> Deref for Key<T> {
    type Target = KeySpec;

    fn deref(&self) -> &KeySpec {
        &self.spec
    }
}

impl KeySpec {
    pub(super) const fn range(self, least: f64, most: f64) -> KeySpec {
        KeySpec { least, most, ..self }
    }

    pub(super) const fn or(self, number: f64) -> KeySpec {
        KeySpec { default: Some(Literal::Number(number)), ..self }
    }

    pub(super) const fn or_list(self, numbers: &'static [f64]) -> KeySpec {
        KeySpec { default: Some(Literal::Numbers(numbers)), ..self }
    }

    pub(super) const fn or_flag(self, flag: bool) -> KeySpec {
        KeySpec { default: Some(Literal::Flag(flag)), ..self }
    }

    pub(super) const fn or_text(self, text: &'static str) -> KeySpec {
        KeySpec { default: Some(Literal::Text(text)), ..self }
    }

    pub(super) const fn otherwise(self, otherwise: &'static str) -> KeySpec {
        KeySpec { otherwise, ..self }
    }

    pub(super) const fn unit(self, unit: &'static str) -> KeySpec {
        KeySpec { unit, ..self }
    }

    pub(super) const fn example(self, example: &'static str) -> KeySpec {
        KeySpec { example, ..self }
    }

    pub(super) const fn hint(self, hint: &'static str) -> KeySpec {
        KeySpec { hint, ..self }
    }

    pub(super) const fn needs(self, needs: &'static [Need]) -> KeySpec {
        KeySpec { needs, ..self }
    }

    /// For a list, which may otherwise be left out.
    pub(super) const fn required(self) -> KeySpec {
        KeySpec { is_required: true, ..self }
    }
}

impl SectionSpec {
    pub(super) const fn needs(self, needs: &'static [Need]) -> SectionSpec {
        SectionSpec { needs, ..self }
    }

    pub(super) const fn switch(self) -> SectionSpec {
        SectionSpec { is_switch: true, ..self }
    }

    pub(super) const fn with_keys(self, keys: &'static [KeySpec]) -> SectionSpec {
        SectionSpec { keys, ..self }
    }

    pub(crate) fn all_keys(&self) -> Vec<KeySpec> {
        [self.keys, &(self.more_keys)()].concat()
    }

    /// Of its keys and its sections.
    pub(super) fn names(&self) -> Vec<&'static str> {
        let keys = self.all_keys().into_iter().map(|key| key.name);
        keys.chain(self.sections.iter().map(|section| section.name)).collect()
    }

    /// This, and every section within it.
    pub(crate) fn and_within(&'static self) -> Vec<&'static SectionSpec> {
        let within = self.sections.iter().flat_map(|section| section.and_within());
        std::iter::once(self).chain(within).collect()
    }

    /// As it is written in a config.
    pub(crate) fn heading(&self) -> String {
        match (self.name, self.most_items) {
            ("", _) => "the top level".to_owned(),
            ("weibull", _) => "a station's weibull".to_owned(),
            (name, Some(_)) => format!("[[{name}]]"),
            (name, None) => format!("[{name}]"),
        }
    }
}

macro_rules! typed {
    ($($type:ty, $kind:ident, $checked:pat => $value:expr;)+) => {$(
        impl Typed for $type {
            const KIND: Kind = Kind::$kind;

            fn of(value: Checked) -> Option<Self> {
                if let $checked = value { Some($value) } else { None }
            }
        }
    )+};
}

typed! {
    f64, Number, Checked::Number(number) => number;
    i32, Integer, Checked::Number(number) => number as i32;
    usize, Integer, Checked::Number(number) => number as usize;
    Ratio, Ratio, Checked::Number(number) => Ratio(number);
    bool, Flag, Checked::Flag(flag) => flag;
    String, Text, Checked::Text(text) => text;
    PathBuf, Path, Checked::Path { resolved, .. } => resolved;
    serde_json::Value, Keys, Checked::Keys(keys) => keys;
}

impl<T: Choice> Typed for T {
    const KIND: Kind = Kind::Choice(|| T::options().into_iter().map(|own| own.0.into()).collect());

    fn of(value: Checked) -> Option<T> {
        let chosen = String::of(value)?;
        T::options().into_iter().find_map(|(name, own)| (name.into() == chosen).then_some(own))
    }
}

impl<T: Typed> Typed for Option<T> {
    const KIND: Kind = T::KIND;
    const MAY_BE_ABSENT: bool = true;

    fn of(value: Checked) -> Option<Option<T>> {
        Some(T::of(value))
    }
}

impl<T: Typed> Typed for Vec<T> {
    const KIND: Kind = T::KIND;
    const IS_LIST: bool = true;
    const MAY_BE_ABSENT: bool = true;

    fn of(value: Checked) -> Option<Vec<T>> {
        let Checked::List(items) = value else { return None };
        items.into_iter().map(T::of).collect()
    }
}
