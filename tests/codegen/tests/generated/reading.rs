use codegen_tests::api::shapes;
use codegen_tests::extensions::{base, extended};
use codegen_tests::inheritance::inheritance::{self, Gauge, Inch, LengthUnit, Metric, Ruler, Unit};
use codegen_tests::selects::selects::{self, Content, CrateBox, Mass, Measure};
use codegen_tests::types::types::{self, Colour, Distance, Sample};
use codegen_tests::{limited, rules};
use express_runtime::{AccessErrorKind, Error, FindingKind, Logical};

use crate::{data, kind, read};

#[test]
fn each_type_reads_as_its_rust_type() -> Result<(), Error> {
    let model = read(
        &types::schema(),
        r#"#1=SAMPLE(3,2,.T.,.U.,"0A",'x',1.5,.LIGHT_BLUE.,((1.,2.)),($,4));"#,
    );
    let sample = model.all::<Sample>().next().unwrap();
    assert_eq!(
        (sample.count()?, sample.amount()?, sample.is_set()?),
        (3, 2.0, true)
    );
    assert_eq!(sample.is_closed()?, Logical::Unknown);
    assert_eq!(sample.bits()?.to_string(), "1010");
    assert_eq!(sample.name()?.unwrap(), "x");
    assert_eq!(Distance::from(sample.radius()?), Distance(1.5));
    assert_eq!(sample.paint()?, Colour::LightBlue);
    assert_eq!(
        (sample.grid()?, sample.gaps()?),
        (vec![vec![1.0, 2.0]], vec![None, Some(4)])
    );
    Ok(())
}

#[test]
fn a_faulty_value_is_an_error_that_names_its_place() {
    let model = read(
        &types::schema(),
        "#7=SAMPLE($,'x',.U.,#9,1,$,*,.GREEN.,(1.),4);",
    );
    let sample = model.all::<Sample>().next().unwrap();
    let errors = [
        (sample.count().err(), "count"),
        (sample.amount().err(), "amount"),
        (sample.is_set().err(), "is_set"),
        (sample.is_closed().err(), "is_closed"),
        (sample.bits().err(), "bits"),
        (sample.radius().err(), "radius"),
        (sample.paint().err(), "paint"),
        (sample.grid().err(), "grid"),
        (sample.gaps().err(), "gaps"),
    ];
    for (error, attribute) in errors {
        let message = error.expect(attribute).to_string();
        assert!(
            message.contains("#7") && message.contains(attribute),
            "{message}"
        );
    }
    assert_eq!(sample.name().unwrap(), None);
}

#[test]
fn selects_nest_as_enums() -> Result<(), Error> {
    let model = read(&selects::schema(), "#1=CRATE_BOX((MASS(2.),#1));");
    let outer = model.all::<CrateBox>().next().unwrap();
    let contents = outer.contents()?;
    assert_eq!(
        contents,
        [Content::Measure(Measure::Mass(Mass(2.0))), outer.into()]
    );
    assert_eq!(
        (contents[0].instance(), contents[1].instance()),
        (None, model.instance(1))
    );
    Ok(())
}

#[test]
fn an_enum_has_every_extension_but_a_schema_only_those_it_sees() -> Result<(), Error> {
    let model = read(&extended::schema(), "#1=PERSON();#2=REQUEST(#1,.CLOSED.);");
    let ticket: base::Ticket<_> = model.all::<extended::Request>().next().unwrap();
    assert!(matches!(ticket.held_by()?, Some(base::Owner::Person(_))));
    assert_eq!(ticket.status()?, base::State::Closed);
    assert_eq!(model.validate().findings(), []);
    let report = read(&base::schema(), "#2=TICKET($,.CLOSED.);").validate();
    assert_eq!(report.findings()[0].kind(), FindingKind::Attribute);
    Ok(())
}

#[test]
fn handles_follow_the_inheritance_graph() -> Result<(), Error> {
    let model = read(
        &inheritance::schema(),
        "#1=INCH(0.0254,'in',5);#2=(LENGTH_UNIT(6)METRIC(-3)UNIT(*));#3=RULER(#2);",
    );
    let inch = model.all::<Inch>().next().unwrap();
    assert_eq!(
        (inch.scale()?, inch.imperial_id()?, inch.length_unit_id()?),
        (0.0254, "in".into(), 5)
    );
    assert_eq!(LengthUnit::from(inch).id()?, 5);
    assert!(inch.downcast::<Metric>().is_none());
    assert_eq!(model.all::<Unit>().len(), 2);

    let ruler = model.all::<Ruler>().next().unwrap();
    let millimetre = ruler.graduation()?;
    assert_eq!(millimetre.scale()?, 0.001);
    assert_eq!(millimetre.downcast::<Metric>().unwrap().exponent()?, -3);
    assert_eq!(millimetre.rulers()?, [ruler]);
    assert_eq!(Gauge::from(ruler).shows()?, millimetre.into());
    Ok(())
}

#[test]
fn a_limited_build_keeps_the_whole_file_and_says_what_it_did_not_check() {
    let records = "#1=PART('a',-1.);#2=KIT('a',1.,(#1));";
    let model = read(&limited::rules::schema(), records);
    assert_eq!(model.all::<limited::rules::Part>().len(), 2);
    assert_eq!(data(&model), records);
    let report = model.validate();
    let kind_of = |rule| {
        report
            .findings()
            .iter()
            .find(|it| it.rule() == Some(rule))
            .map(|it| it.kind())
    };
    assert_eq!(kind_of("part.ur1"), Some(FindingKind::Unique));
    for rule in ["part.positive", "part.2", "kit.wr1", "one_kit.wr1"] {
        assert_eq!(kind_of(rule), Some(FindingKind::NotEvaluated), "{rule}");
    }
    assert_eq!(
        model.all::<rules::rules::Part>().len(),
        0,
        "that type is of another build"
    );
}

#[test]
fn the_checked_forms_refuse_what_the_schema_lacks() -> Result<(), Error> {
    let model = read(&base::schema(), "#1=TICKET($,.OPEN.);");
    let ticket = model.try_all::<base::Ticket>()?.next().unwrap();
    assert!(ticket.try_is_a("Ticket")? && !ticket.try_is_a("owner")?);
    assert_eq!(ticket.try_downcast::<base::Ticket>()?, Some(ticket));
    for refusal in [
        kind(model.try_all::<extended::Person>().map(drop)),
        kind(model.try_all::<Sample>().map(drop)),
        kind(ticket.try_downcast::<Sample>()),
        kind(ticket.try_is_a("tikcet")),
    ] {
        assert_eq!(refusal, AccessErrorKind::UnknownName);
    }
    let other_build = limited::rules::new_model()
        .try_all::<rules::rules::Part>()
        .map(drop);
    assert!(other_build
        .unwrap_err()
        .to_string()
        .contains("not generated together"));
    Ok(())
}

#[test]
fn each_instance_is_of_one_branch_of_subtypes() {
    use inheritance::subtypes::Unit::*;
    let records = "#1=METRIC(*,1);#2=IMPERIAL(1.,'');#3=LENGTH_UNIT(1.,1);#4=INCH(1.,'',5);
        #5=(LENGTH_UNIT(6)METRIC(-3)UNIT(*));#6=UNIT(1.);";
    let model = read(&inheritance::schema(), records);
    let branches = model.all::<Unit>().map(|unit| match unit.subtype() {
        Metric(it) => format!("metric {}", it.exponent().unwrap()),
        Imperial(it) => format!("imperial {it}"),
        LengthUnit(it) => format!("length {it}"),
        Several(it) => format!("several {it}"),
        Other(it) => format!("other {it}"),
    });
    assert_eq!(
        Vec::from_iter(branches),
        [
            "metric 1",
            "imperial #2",
            "length #3",
            "several #4",
            "several #5",
            "other #6"
        ]
    );
}

#[test]
fn a_borrowed_value_is_the_owned_one_even_where_it_is_derived() -> Result<(), Error> {
    let records = "#1=POINT('a',(1,2.));#2=POINT('b',());#3=PATH('p',(#1,#2),(('x'),()));#4=REVERSED(*,*,$,#3);";
    let model = read(&shapes::schema(), records);
    let paths = Vec::from_iter(model.all::<shapes::Path>());
    for path in &paths {
        assert_eq!(path.name_ref()?, path.name()?);
        assert_eq!(
            path.points_ref()?.iter().collect::<Result<Vec<_>, _>>()?,
            path.points()?
        );
    }
    assert_eq!(paths[1].name_ref()?, "reversed p");
    assert_eq!(
        format!("{:?}", paths[0].labels_ref()?),
        r#"Some([["x"], []])"#
    );
    let coordinates = paths[1]
        .points_ref()?
        .iter()
        .next_back()
        .unwrap()?
        .coordinates_ref()?;
    assert_eq!(coordinates.to_array()?, [1.0, 2.0]);
    assert_eq!(
        kind(coordinates.to_array::<3>()),
        AccessErrorKind::OutOfRange
    );
    assert_eq!(kind(coordinates.get(2)), AccessErrorKind::OutOfRange);
    Ok(())
}

#[test]
fn a_faulty_element_spoils_no_other() -> Result<(), Error> {
    let model = read(
        &shapes::schema(),
        "#1=POINT('a',());#3=PATH('p',(#3,#1,#99),$);",
    );
    let points = model.all::<shapes::Path>().next().unwrap().points_ref()?;
    let (mistyped, dangling) = (points.get(0).unwrap_err(), points.get(2).unwrap_err());
    assert!(
        mistyped.to_string().contains("must be LIST [0:?] OF point"),
        "{mistyped}"
    );
    let point = points.get(1)?;
    assert_eq!(point.attribute("name")?.to_string(), "a");
    let misread = point.attribute_as::<f64>("name").unwrap_err().to_string();
    assert!(
        misread.ends_with("is STRING, and its value 'a' cannot be read as the requested Rust type"),
        "{misread}"
    );
    assert!(dangling
        .to_string()
        .ends_with("has a dangling reference: #99 does not exist"));
    assert!(matches!(dangling, Error::Access(it) if it.dangling() == Some(99)));
    Ok(())
}
