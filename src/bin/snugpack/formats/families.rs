//! The benchmark families of Huang and Korf (2013).

use clap::ValueEnum;
use std::io::{self, Write};

#[derive(Clone, Copy, ValueEnum)]
pub enum Family {
    /// i x i
    Squares,
    /// i x (i+1), rotatable
    Consecutive,
    /// i x (N+1-i)
    EqualPerimeter,
    /// i x (2N-i), rotatable
    DoublePerimeter,
    /// 1/i x 1/(i+1), rotatable
    HighPrecision,
    /// 2i x (2i+2), rotatable
    DoublyScaled,
    /// (2i-1) x 2i, rotatable
    UniqueDimensions,
}

impl Family {
    /// Writes the instance with `n` rectangles as a CSV.
    pub fn write(self, n: u64, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "width,height,rotate")?;
        (1..=n).try_for_each(|i| match self {
            Self::Squares => writeln!(out, "{i},{i},false"),
            Self::Consecutive => writeln!(out, "{i},{},true", i + 1),
            Self::EqualPerimeter => writeln!(out, "{i},{},false", n + 1 - i),
            Self::DoublePerimeter => writeln!(out, "{i},{},true", 2 * n - i),
            Self::HighPrecision => writeln!(out, "1/{i},1/{},true", i + 1),
            Self::DoublyScaled => writeln!(out, "{},{},true", 2 * i, 2 * i + 2),
            Self::UniqueDimensions => writeln!(out, "{},{},true", 2 * i - 1, 2 * i),
        })
    }
}
