include!(concat!(env!("OUT_DIR"), "/express.rs"));
