//! The C layer. It only translates to the safe API.
