//! Final states: a value for each place that the condition looks at.

use std::collections::BTreeSet;

use super::{
    condition::Condition,
    datum::Datum,
    draft::Test,
    names::{Names, Place},
    proposition::Proposition,
};
use crate::program::{StateId, Value};

impl Condition {
    /// herd prints registers by thread, and then locations by name.
    pub(super) fn sort_shown(&mut self, names: &Names) {
        let key = |&(place, is_array): &(Place, bool)| match place {
            Place::Register { .. } => (None, !is_array, place),
            Place::Memory { symbol, .. } => (Some(names.location(symbol).0), !is_array, place),
        };
        self.shown.sort_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl Test {
    /// The final state when [`Self::program`] has ended in these states and this memory.
    pub fn final_state(&self, states: &[StateId], memory: &[Value]) -> Vec<Datum> {
        let places = self.condition.places.iter().zip(&self.cells);
        let value = |(&place, cell): (&Place, &Option<usize>)| match (place, *cell) {
            (Place::Register { thread, .. }, _) => self.register(place, states[thread].index()),
            (_, cell) => {
                let cell = cell.expect("a place in memory has a cell");
                self.names.type_of(place).cast(self.data[memory[cell].index()])
            }
        };
        places.map(value).collect()
    }

    /// The value of a register when its thread has ended in this state.
    pub(super) fn register(&self, place: Place, state: usize) -> Datum {
        let Place::Register { thread, register } = place else { unreachable!("it is a register") };
        let values = &self.automata[thread].states[state].values;
        let held =
            values.iter().find(|held| held.0 == register.index()).expect("it is live at the end");
        self.names.type_of(place).cast(held.1)
    }

    /// All values that the place of the condition with this index has in a final state, or more.
    pub(super) fn possible_values(&self, index: usize) -> BTreeSet<Datum> {
        match self.condition.places[index] {
            place @ Place::Register { thread, .. } => {
                let states = self.automata[thread].states.iter().enumerate();
                let ends = states.filter(|(_, local)| self.has_ended(thread, local));
                ends.map(|(state, _)| self.register(place, state)).collect()
            }
            place => {
                let values = self.cells[index].iter().flat_map(|&cell| &self.domains[cell]);
                values.map(|&datum| self.names.type_of(place).cast(datum)).collect()
            }
        }
    }

    /// The values of a final state that herd prints, in its order.
    pub fn shown(&self, state: &[Datum]) -> Vec<Datum> {
        let places = self.condition.shown.iter().flat_map(|&(first, is_array)| {
            (0..self.length(first, is_array)).map(move |step| first.after(step))
        });
        let index = |place| self.condition.places.get_index_of(&place).expect("it is looked at");
        let mut shown = Vec::with_capacity(state.len());
        shown.extend(places.map(|place| state[index(place)]));
        shown
    }

    fn length(&self, first: Place, is_array: bool) -> usize {
        match first {
            Place::Memory { symbol, .. } if is_array => self.names.location(symbol).1.initial.len(),
            _ => 1,
        }
    }

    /// A statement about final states in herd's syntax, such as `0:EAX=1 /\ [x]=2`.
    pub fn show(&self, proposition: &Proposition) -> String {
        let names: Vec<_> = self.condition.places.iter().map(|&p| self.name_of(p)).collect();
        let mut text = String::new();
        self.write(proposition, &names, false, &mut text);
        text
    }

    /// `names` are those of the places. A `factor` of a conjunction may need brackets.
    fn write(&self, proposition: &Proposition, names: &[String], factor: bool, text: &mut String) {
        let mut join = |parts: &[Proposition], [open, sign, close]: [&str; 3]| {
            for (index, part) in parts.iter().enumerate() {
                *text += if index == 0 { open } else { sign };
                self.write(part, names, matches!(proposition, Proposition::All(_)), text);
            }
            *text += close;
        };
        match proposition {
            &Proposition::Is(index, datum) => {
                let value =
                    self.names.show(datum, self.names.type_of(self.condition.places[index]));
                text.extend([&names[index], "=", &value]);
            }
            &Proposition::Same(a, b) => text.extend([&names[a], "=", &names[b]]),
            Proposition::Not(inner) => join(std::slice::from_ref(inner), ["not (", "", ")"]),
            Proposition::All(parts) if parts.is_empty() => *text += "true",
            Proposition::Any(parts) if parts.is_empty() => *text += "false",
            Proposition::All(parts) => join(parts, ["", " /\\ ", ""]),
            Proposition::Any(parts) if factor => join(parts, ["(", " \\/ ", ")"]),
            Proposition::Any(parts) => join(parts, ["", " \\/ ", ""]),
        }
    }

    pub(super) fn name_of(&self, place: Place) -> String {
        match place {
            Place::Register { thread, register } => {
                format!("{thread}:{}", self.names.register_name(register))
            }
            Place::Memory { symbol, index } => match self.names.location(symbol) {
                (name, declaration) if declaration.is_array => format!("{name}[{index}]"),
                (name, _) => format!("[{name}]"),
            },
        }
    }

    /// The names of the places that herd prints, such as `0:EAX` and `[x]`.
    pub fn shown_names(&self) -> Vec<String> {
        let name = |&(place, is_array): &(Place, bool)| match place {
            Place::Memory { symbol, .. } if is_array => self.names.location(symbol).0.to_owned(),
            _ => self.name_of(place),
        };
        self.condition.shown.iter().map(name).collect()
    }

    /// What each of them holds in `shown`, such as `1`, or `{1,2}` for an array.
    pub fn shown_values(&self, shown: &[Datum]) -> impl Iterator<Item = String> {
        let mut data = shown.iter();
        self.condition.shown.iter().map(move |&(place, is_array)| {
            let cells = data.by_ref().take(self.length(place, is_array));
            let mut cells = cells.map(|&datum| self.names.show(datum, self.names.type_of(place)));
            if is_array {
                format!("{{{}}}", cells.collect::<Vec<_>>().join(","))
            } else {
                cells.next().expect("each place has a value")
            }
        })
    }

    /// Prints what [`Self::shown`] gives: `0:EAX=1; [x]=2;`.
    pub fn printer(&self) -> impl Fn(&[Datum]) -> String {
        let names = self.shown_names();
        let length = names.iter().map(|name| name.len() + 5).sum();
        move |shown| {
            let mut line = String::with_capacity(length);
            for (name, value) in names.iter().zip(self.shown_values(shown)) {
                line.extend([name, "=", &value, "; "]);
            }
            line.pop();
            line
        }
    }
}
