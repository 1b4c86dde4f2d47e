//! The unit of work: a question that has a packing or a refutation for its answer.

use super::Size;

/// Do the items fit in this box, within this cost and this area?
///
/// Goals make queries and engines answer them. To everything between, a query is only a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Query {
    pub size: Size,
    /// The most that their penalties may sum to.
    pub cost: Option<i64>,
    /// The most area that the box around them may have. The query is then about many boxes at once.
    pub area: Option<i64>,
}

impl From<Size> for Query {
    fn from(size: Size) -> Self {
        Self { size, cost: None, area: None }
    }
}

/// The items that a refutation rests on, by their indices: they alone would not fit either.
pub(crate) type Core = Vec<usize>;
