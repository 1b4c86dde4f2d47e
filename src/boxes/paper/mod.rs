//! The paper's orders of boxes.
