//! `depot.rs` is what this release's `expressc generate` made of `../stored/depot.exp`.

include!("depot.rs");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = express_runtime::Model::new(&depot::schema());
    let note = model.create(depot::NewNote { text: "kept".into() })?;
    assert_eq!(model.get(note)?.text()?, "kept");
    assert_eq!(model.all::<depot::Note>().len(), 1);
    assert!(model.validate().is_valid());
    println!("compat: ok");
    Ok(())
}
