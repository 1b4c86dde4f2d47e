//! Searches that honour windows, precedence, pins and alignment.
