//! A synthetic coast in the data providers' formats.
