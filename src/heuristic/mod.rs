//! First and improving packings. Nothing here proves anything.
