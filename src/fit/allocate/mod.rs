//! Static memory allocation: the y search for many items whose x is fixed.
