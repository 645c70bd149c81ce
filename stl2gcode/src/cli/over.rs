//! A flag that is given wins over the key of a project.

/// A flag that is given replaces its key.
pub(super) fn over<T: Clone + Default + PartialEq>(flag: &T, key: &mut T) {
    if *flag != T::default() {
        key.clone_from(flag);
    }
}
