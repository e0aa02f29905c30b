//! Weights and measures.

pub const Grams = u32;
