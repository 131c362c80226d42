//! Indices, each with a type of its own. A vector can be indexed by any of them.

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident($repr:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[serde(transparent)]
        pub struct $name($repr);

        impl $name {
            #[inline]
            pub(crate) fn new(index: usize) -> Self {
                debug_assert!(<$repr>::try_from(index).is_ok());
                Self(index as $repr)
            }

            /// The index as a number, counted from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

pub(crate) use index_type;

index_type! {
    /// A process of a program, in the order of the text.
    ProcessId(u8)
}
index_type! {
    /// A local state of a process.
    StateId(u32)
}
index_type! {
    /// A transition of a process, in the order of the text.
    TransitionId(u32)
}
index_type! {
    /// A shared variable, in the order of the text.
    VariableId(u16)
}
index_type! {
    /// A value of the data domain.
    Value(u16)
}
