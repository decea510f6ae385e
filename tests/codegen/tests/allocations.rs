//! What reading and editing allocate. It stands in for time too: building an index anew shows here.

use std::borrow::Cow;

use allocation_counter::measure;
use codegen_tests::manual::plant::{self, *};
use express_runtime::edit::Copies;
use express_runtime::read::List;
use express_runtime::{Model, ValidateOptions};

/// One hall, and pumps with a point each.
fn plant(pumps: usize) -> (Model, Hall, Vec<Pump>) {
    let mut model = plant::new_model();
    let maker = model.create(NewCompany::required("Acme")).unwrap();
    let hall = model.create(NewHall::required("North", vec![])).unwrap();
    let new = |number| {
        let position = model.create(NewPoint::required(vec![1.0, 2.0])).ok();
        let pump = NewPump::required(format!("P{number}"), maker);
        model.create(NewPump { position, ..pump }).unwrap()
    };
    let pumps = (0..pumps).map(new).collect();
    (model, hall, pumps)
}

#[test]
fn strings_lists_and_coordinates_are_read_without_any() {
    let (mut model, hall, pumps) = plant(2);
    hall.machines_mut(&mut model).push(pumps[1]).unwrap();
    let property = model.create(NewProperty::required(pumps[0], "n", Label::from("text")));
    let (hall, property) = (
        model.get(hall).unwrap(),
        model.get(property.unwrap()).unwrap(),
    );
    let used = measure(|| {
        let machine = hall.machines_ref().unwrap().get(0).unwrap();
        assert_eq!(machine.id_ref().unwrap(), "P1");
        assert_eq!(machine.name_ref().unwrap(), None);
        let point = machine.position().unwrap().unwrap();
        assert_eq!(
            point.coordinates_ref().unwrap().to_array().unwrap(),
            [1.0, 2.0]
        );
        let by_name: List<f64> = point.attribute_as("coordinates").unwrap();
        assert_eq!(by_name.iter().map(Result::unwrap).sum::<f64>(), 3.0);
        assert_eq!(property.attribute_as::<Cow<str>>("amount").unwrap(), "text");
        assert!(property.about().unwrap().instance().is_some());
    });
    assert_eq!(used.count_total, 0);
}

#[test]
fn overwritten_values_are_freed() {
    let (mut model, hall, pumps) = plant(2000);
    let used = measure(|| {
        for count in 0..pumps.len() {
            let machines = pumps[..count].iter().map(|&it| it.into()).collect();
            hall.set_machines(&mut model, machines).unwrap();
            pumps[0].set_id(&mut model, "x".repeat(count)).unwrap();
        }
    });
    // Keeping them all takes 18 MB.
    assert!(used.bytes_max < 2 << 20, "{used:?}");
    assert_eq!(model.get(hall).unwrap().machines_ref().unwrap().len(), 1999);
}

/// The bytes for the same work on 50 of so many pumps, once the indexes are there.
fn bytes_for_fifty_among(pumps: usize) -> u64 {
    let (mut model, hall, pumps) = plant(pumps);
    let mut work = |pumps: &[Pump]| {
        for &pump in pumps {
            assert!(model.get(pump).unwrap().halls().unwrap().is_empty());
            hall.machines_mut(&mut model).push(pump).unwrap();
            let property = model
                .create(NewProperty::required(pump, "n", PieceCount(1)))
                .unwrap();
            assert_eq!(model.all::<Property>().len(), 1);
            let report = model.validate_instances([pump], &ValidateOptions::new());
            assert!(report.unwrap().is_valid());
            model.remove(property).unwrap();
            model.detach(pump).unwrap();
            assert_eq!(model.remove_deep(pump).unwrap(), 2);
        }
    };
    let middle = pumps.len() / 2;
    work(&pumps[middle..][..5]);
    measure(|| work(&pumps[middle + 5..][..50])).bytes_total
}

#[test]
fn copying_a_faulty_record_costs_the_same_among_many() {
    let bytes_among = |count: u64| {
        let records = String::from_iter((1..=count).map(|it| format!("#{it}=COMPANY();\n")));
        let text = format!("ISO-10303-21;HEADER;ENDSEC;DATA;\n{records}ENDSEC;END-ISO-10303-21;");
        let (source, mut target) = (
            plant::schema().read_bytes(text).unwrap(),
            plant::new_model(),
        );
        let mut copy = |number| target.copy(source.instance(number).unwrap(), &mut Copies::new());
        copy(1).unwrap();
        measure(|| (2..20).for_each(|it| _ = copy(it).unwrap())).bytes_total
    };
    assert_eq!(bytes_among(20), bytes_among(900));
}

#[test]
fn edits_and_their_validation_cost_the_same_in_a_large_model() {
    let (small, large) = (bytes_for_fifty_among(1000), bytes_for_fifty_among(20_000));
    assert!(large < small * 3 / 2, "{small} against {large}");
}
