//! The rectangles, and what is known of the box.

use super::{Error, ErrorKind, Number, Rect};
use std::sync::Arc;

/// The most rectangles that a problem may hold.
pub const MAX_RECTS: usize = 1_000_000;

/// The most precedences that a problem may hold.
const MAX_PRECEDENCES: usize = 10_000_000;

/// Rectangles to pack without overlap. x runs along the width and y along the height, from the
/// lower left corner.
///
/// | sides given | question |
/// | --- | --- |
/// | neither | every box of least area |
/// | one | the least other side |
/// | both | does it fit? |
///
/// Each setter takes a value, or `None` to clear it. A failed call changes nothing. A clone is
/// cheap: it shares the rectangles until one of the two is edited.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    rects: Arc<Vec<Rect>>,
    precedences: Arc<Vec<(usize, usize)>>,
    width: Option<Number>,
    height: Option<Number>,
    max_width: Option<Number>,
    max_height: Option<Number>,
    max_aspect: Option<Number>,
    gap: Option<Number>,
    cumulative: bool,
}

#[derive(Clone, Copy)]
enum Range {
    Positive,
    NotNegative,
    AtLeastOne,
}

impl Range {
    fn check(self, value: Option<Number>, what: impl FnOnce() -> String) -> Result<(), Error> {
        let Some(value) = value else { return Ok(()) };
        let (holds, demand) = match self {
            Self::Positive => (value.numerator() > 0, "be positive"),
            Self::NotNegative => (value.numerator() >= 0, "not be negative"),
            Self::AtLeastOne => (value.numerator() >= value.denominator(), "be at least 1"),
        };
        if holds {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::InvalidValue,
            format!("{} is {value}, but must {demand}", what()),
        ))
    }
}

macro_rules! settings {
    ($($get:ident, $set:ident, $range:ident, $what:literal, $doc:literal;)*) => {$(
        #[doc = concat!("Sets ", $what, ". ", $doc)]
        pub fn $set(&mut self, value: impl Into<Option<Number>>) -> Result<(), Error> {
            let value = value.into();
            Range::$range.check(value, || $what.into())?;
            self.$get = value;
            Ok(())
        }

        #[doc = concat!("Returns ", $what, ", if it is set.")]
        pub fn $get(&self) -> Option<Number> {
            self.$get
        }
    )*};
}

impl Problem {
    /// A problem with no rectangles, that asks for the least area.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a rectangle and returns its index.
    pub fn add(&mut self, rect: Rect) -> Result<usize, Error> {
        let index = self.rects.len();
        if index == MAX_RECTS {
            let message = format!("a problem holds at most {MAX_RECTS} rectangles");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        check_rect(&rect, index)?;
        edit(&mut self.rects, 1)?.push(rect);
        Ok(index)
    }

    /// Puts `rect` in place of the rectangle at `index`, keeping its precedences.
    pub fn replace(&mut self, index: usize, rect: Rect) -> Result<(), Error> {
        self.rect(index)?;
        check_rect(&rect, index)?;
        edit(&mut self.rects, 0)?[index] = rect;
        Ok(())
    }

    /// The rectangle at `index`.
    pub fn rect(&self, index: usize) -> Result<&Rect, Error> {
        self.rects.get(index).ok_or_else(|| {
            let message =
                format!("there is no rectangle {index}: the count is {}", self.rects.len());
            Error::new(ErrorKind::BadIndex, message)
        })
    }

    /// The rectangles, in the order of input.
    pub fn rects(&self) -> &[Rect] {
        &self.rects
    }

    /// Makes `later` start at or past the right edge of `earlier`. A solve reports any cycle.
    pub fn add_after(&mut self, later: usize, earlier: usize) -> Result<(), Error> {
        self.rect(later)?;
        self.rect(earlier)?;
        if later == earlier {
            let message = format!("{} cannot come after itself", self.label(later));
            return Err(Error::new(ErrorKind::Cycle, message));
        }
        if self.precedences.len() == MAX_PRECEDENCES {
            let message = format!("a problem holds at most {MAX_PRECEDENCES} precedences");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        edit(&mut self.precedences, 1)?.push((later, earlier));
        Ok(())
    }

    /// Lifts every precedence that `later` waits for.
    pub fn clear_after(&mut self, later: usize) -> Result<(), Error> {
        self.rect(later)?;
        edit(&mut self.precedences, 0)?.retain(|pair| pair.0 != later);
        Ok(())
    }

    /// The precedences, as `(later, earlier)`.
    pub fn precedences(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + '_ {
        self.precedences.iter().copied()
    }

    /// Removes every rectangle and precedence. The box's settings stay.
    pub fn clear_rects(&mut self) {
        (self.rects, self.precedences) = Default::default();
    }

    settings! {
        width, set_width, Positive, "the box's width", "It is then no longer minimised.";
        height, set_height, Positive, "the box's height", "It is then no longer minimised.";
        max_width, set_max_width, Positive, "the maximum width", "";
        max_height, set_max_height, Positive, "the maximum height", "";
        max_aspect, set_max_aspect, AtLeastOne, "the maximum aspect ratio",
            "It bounds the longer side over the shorter, and needs both sides free.";
        gap, set_gap, NotNegative, "the gap", "It lies between rectangles, and not at the walls.";
    }

    /// Turns cumulative mode on or off. In it the resource need not be contiguous, so there is
    /// no y: at each x, the heights only have to sum to at most the box's height.
    pub fn set_cumulative(&mut self, cumulative: bool) {
        self.cumulative = cumulative;
    }

    /// Whether cumulative mode is on.
    pub fn is_cumulative(&self) -> bool {
        self.cumulative
    }

    /// Whether the two differ in nothing but the names of rectangles.
    pub(crate) fn is_same_question(&self, other: &Self) -> bool {
        let settings = |problem: &Self| Self { rects: Arc::default(), ..problem.clone() };
        let rects = || self.rects.iter().zip(other.rects()).all(|(a, b)| a.is_alike(b));
        settings(self) == settings(other)
            && self.rects.len() == other.rects.len()
            && (Arc::ptr_eq(&self.rects, &other.rects) || rects())
    }

    /// How a message refers to the rectangle at `index`.
    pub(crate) fn label(&self, index: usize) -> String {
        self.rects[index].label(index)
    }
}

/// `list` for this problem alone, with room for `more`.
fn edit<T: Clone>(list: &mut Arc<Vec<T>>, more: usize) -> Result<&mut Vec<T>, Error> {
    let refused =
        |_| Error::new(ErrorKind::OutOfMemory, "the system has no memory for the problem");
    if Arc::get_mut(list).is_none() {
        let mut copy = Vec::new();
        copy.try_reserve(list.len() + more).map_err(refused)?;
        copy.extend_from_slice(list);
        *list = Arc::new(copy);
    }
    let list = Arc::make_mut(list);
    list.try_reserve(more).map_err(refused)?;
    Ok(list)
}

fn check_rect(rect: &Rect, index: usize) -> Result<(), Error> {
    [
        ("width", Some(rect.width()), Range::Positive),
        ("height", Some(rect.height()), Range::Positive),
        ("x", rect.x(), Range::NotNegative),
        ("y", rect.y(), Range::NotNegative),
        ("release", rect.release(), Range::NotNegative),
        ("deadline", rect.deadline(), Range::NotNegative),
        ("align", rect.align(), Range::Positive),
    ]
    .into_iter()
    .try_for_each(|(what, value, range)| {
        range.check(value, || format!("the {what} of {}", rect.label(index)))
    })
}
