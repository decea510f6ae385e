//! Reads configurations through the generated types of the caller's own build.

/// Reads the [`Configurations`](crate::configuration::Configurations) of a model.
///
/// The arguments are the generated module of a schema that uses `Specification_based_configuration_arm`,
/// and a `&Model` of that schema. It is a macro because each build has types of its own. See
/// [`configuration`](crate::configuration) for an example.
///
/// The result is an error only if the model is of another schema or build. A faulty instance becomes a
/// [`Problem`](crate::configuration::Problem).
#[macro_export]
macro_rules! configurations {
    ($arm:path, $model:expr $(,)?) => {{
        mod __reader {
            pub use $crate::configuration::records::*;
            pub use $crate::configuration::{Configurations, Date};
            pub use $crate::express_runtime::{Error, Instance, Model};
        }
        use $arm as __arm;

        fn __read(
            model: &__reader::Model,
        ) -> ::std::result::Result<__reader::Configurations<'_>, __reader::Error> {
            use __reader::*;

            // `start_bound` is OPTIONAL in some editions only, so both forms convert to the argument.
            fn day<'m>(
                bound: impl Into<Option<__arm::DateOrEvent<Instance<'m>>>>,
            ) -> Reading<Option<Date>> {
                let Some(bound) = bound.into() else {
                    return Ok(None);
                };
                let bound = without_time(instance(&bound)?)?;
                let date = bound.downcast::<__arm::CalendarDate>();
                let date = date.ok_or_else(|| format!("its bound {bound} is not a date"))?;
                let (month, day) = (date.month_component()?, date.day_component()?);
                Ok(Some(Date::new(*date.year_component()?, *month, *day)?))
            }

            fn terms(it: __arm::Configuration<Instance<'_>>) -> Reading<Terms<'_>> {
                Ok(Terms {
                    association: instance(&it.is_solution_for()?)?,
                    kind: it.configuration_type()?.as_str().parse()?,
                    inheritance: it.inheritance_type()?.as_str().parse()?,
                })
            }

            let records = Records {
                model,
                classes: table(model.try_all::<__arm::ProductClass>()?, |it| Ok(it.id()?)),
                options: table(model.try_all::<__arm::Specification>()?, |it| {
                    Ok(Specification {
                        id: it.id()?,
                        category: it.category()?.untyped(),
                        is_exclusive: it.category()?.implicit_exclusive_condition()?,
                    })
                }),
                expressions: table(model.try_all::<__arm::SpecificationExpression>()?, |it| {
                    Ok(Expression {
                        operator: it.operation()?.as_str().parse()?,
                        operands: instances(&it.operand()?)?,
                    })
                }),
                inclusions: table(model.try_all::<__arm::SpecificationInclusion>()?, |it| {
                    Ok(Inclusion {
                        condition: instance(&it.if_condition()?)?,
                        included: instance(&it.included_specification()?)?,
                        classes: classes_of(it.untyped())?,
                    })
                }),
                option_associations: table(
                    model.try_all::<__arm::ClassSpecificationAssociation>()?,
                    |it| {
                        Ok(Association {
                            class: it.associated_product_class()?.untyped(),
                            purpose: it.association_type()?,
                            operand: it.associated_specification()?.untyped(),
                        })
                    },
                ),
                condition_associations: table(
                    model.try_all::<__arm::ClassConditionAssociation>()?,
                    |it| {
                        Ok(Association {
                            class: it.associated_product_class()?.untyped(),
                            purpose: it.condition_type()?,
                            operand: it.associated_condition()?.untyped(),
                        })
                    },
                ),
                assignments: table(model.try_all::<__arm::EffectivityAssignment>()?, |it| {
                    let effectivity = it.assigned_effectivity()?.untyped();
                    let period = (effectivity.downcast::<__arm::DatedEffectivity>())
                        .ok_or_else(|| format!("{effectivity} is not a Dated_effectivity"))?;
                    Ok(Assignment {
                        role: it.role()?,
                        items: instances(&it.items()?)?,
                        first_day: day(period.start_bound()?)?,
                        last_day: day(period.end_bound()?)?,
                    })
                }),
                configurations: table(model.try_all::<__arm::Configuration>()?, |it| {
                    Ok(Configuration {
                        element: instance(&it.configured_element()?)?,
                        terms: terms(it),
                    })
                }),
            };
            Ok(records.finish())
        }

        __read($model)
    }};
}

// Expanded once here, so that it is checked against whichever library this crate is built with.
const _: fn(&express_runtime::Model) = |model| {
    drop(configurations!(
        crate::specification_based_configuration_arm,
        model
    ));
};
