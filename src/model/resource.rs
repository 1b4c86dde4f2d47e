//! A resource beyond the box's height.

use super::Number;
use super::error::label;
use std::sync::Arc;

/// The most further resources that a problem may hold.
pub const MAX_RESOURCES: usize = 64;

/// A capacity with a name: a further resource, a pool or a budget. A further resource is always shared:
/// at each x, the demands on it sum to at most its capacity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resource {
    /// `None` for an unlimited pool.
    capacity: Option<Number>,
    name: Option<Arc<str>>,
}

impl Resource {
    /// A resource with no name.
    pub fn new(capacity: impl Into<Number>) -> Self {
        Self { capacity: Some(capacity.into()), name: None }
    }

    /// A pool of any size, whose peak is minimised. The box's height stands for that peak. A problem of
    /// buffers with a given width may have one such pool.
    pub fn unlimited() -> Self {
        Self { capacity: None, name: None }
    }

    /// Whether it is such a pool.
    pub fn is_unlimited(&self) -> bool {
        self.capacity.is_none()
    }

    /// How much of it there is, or 0 if it is unlimited.
    pub fn capacity(&self) -> Number {
        self.capacity.unwrap_or(Number::ZERO)
    }

    pub(super) fn without_name(&self) -> Self {
        Self { name: None, ..*self }
    }

    /// Sets the name that messages use in place of the index.
    #[must_use]
    pub fn with_name(self, name: impl Into<Arc<str>>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The name that messages use in place of the index.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// How a message refers to this resource when it stands at `index`.
    pub(crate) fn label(&self, index: usize) -> String {
        self.label_as("resource", index)
    }

    /// Likewise for a pool or a budget.
    pub(crate) fn label_as(&self, kind: &str, index: usize) -> String {
        label(kind, self.name(), index)
    }
}
