pub use ruststep::ap203;
