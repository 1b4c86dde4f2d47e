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

impl Query {
    /// The largest boxes within its size and its area, tallest first.
    pub fn boxes(self) -> impl Iterator<Item = Size> {
        let (size, area) = (self.size, self.area.unwrap_or(i64::MAX));
        let with_height = move |h: i64| (h > 0).then(|| Size::new(size.w.min(area / h), h));
        let wider = move |last: &Size| with_height((last.w < size.w).then(|| area / (last.w + 1))?);
        std::iter::successors(with_height(size.h), wider)
    }
}

impl From<Size> for Query {
    fn from(size: Size) -> Self {
        Self { size, cost: None, area: None }
    }
}

/// The items that a refutation rests on, by their indices: they alone would not fit either.
pub(crate) type Core = Vec<usize>;
