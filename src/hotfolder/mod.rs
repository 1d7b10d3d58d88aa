//! The hot folder: noticing, claiming, supervising and publishing.
