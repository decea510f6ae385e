//! One line for each thing that a program can rely on. A change breaks a program when a line goes.

use quote::{ToTokens, quote};
use syn::{
    Attribute, Fields, FnArg, ImplItem, Item, ItemEnum, ItemImpl, ItemStruct, Signature, UseTree,
    Visibility,
};

/// The runtime hides the methods of these from its documentation.
const HIDDEN_TRAITS: [&str; 2] = ["Decode", "Encode"];

pub fn promises(file: &syn::File) -> Vec<String> {
    file.items.iter().flat_map(of_item).collect()
}

fn of_item(item: &Item) -> Vec<String> {
    match item {
        Item::Mod(it) if is_public(&it.vis) => {
            let items = it.content.iter().flat_map(|(_, items)| items);
            within(&format!("mod {}", it.ident), items.flat_map(of_item))
        }
        Item::Struct(it) if is_public(&it.vis) => of_struct(it),
        Item::Enum(it) if is_public(&it.vis) => of_enum(it),
        Item::Impl(it) if !is_hidden(&it.attrs) => of_impl(it),
        Item::Fn(it) if is_public(&it.vis) => vec![signature(&it.sig)],
        Item::Const(it) if is_public(&it.vis) => {
            vec![format!("const {}: {}", it.ident, text(&it.ty))]
        }
        Item::Type(it) if is_public(&it.vis) => {
            vec![format!(
                "type {}{} = {}",
                it.ident,
                text(&it.generics),
                text(&it.ty)
            )]
        }
        Item::Use(it) if is_public(&it.vis) => imports("use ", &it.tree),
        _ => Vec::new(),
    }
}

fn of_struct(item: &ItemStruct) -> Vec<String> {
    let mut lines = Vec::new();
    let fields = item.fields.iter().zip(item.fields.members());
    let public = fields.filter(|(field, _)| is_public(&field.vis));
    lines.extend(public.map(|(field, name)| format!("field {}: {}", text(name), text(&field.ty))));
    if item.fields.iter().all(|field| is_public(&field.vis)) {
        lines.extend(exhaustive(&item.attrs, item.fields.len()));
    }
    let head = format!("struct {}{}", item.ident, text(&item.generics));
    [within(&head, lines), derives(&item.ident, &item.attrs)].concat()
}

fn of_enum(item: &ItemEnum) -> Vec<String> {
    let mut lines = Vec::new();
    lines.extend(item.variants.iter().map(|variant| match &variant.fields {
        Fields::Unit => format!("variant {}", variant.ident),
        fields => format!("variant {}{}", variant.ident, text(fields)),
    }));
    lines.extend(exhaustive(&item.attrs, item.variants.len()));
    let head = format!("enum {}{}", item.ident, text(&item.generics));
    [within(&head, lines), derives(&item.ident, &item.attrs)].concat()
}

/// A new field breaks a struct's literals, and a new variant a `match`.
fn exhaustive(attributes: &[Attribute], members: usize) -> Option<String> {
    let is_open = attributes
        .iter()
        .any(|it| it.path().is_ident("non_exhaustive"));
    (!is_open).then(|| format!("has exactly {members} members"))
}

fn of_impl(item: &ItemImpl) -> Vec<String> {
    let (generics, ty) = match (text(&item.generics), text(&item.self_ty)) {
        // `'_` is a lifetime parameter that no member has had to name yet.
        (none, ty) if none.is_empty() && ty.contains("'_") => {
            ("<'m>".into(), ty.replace("'_", "'m"))
        }
        written => written,
    };
    let members = item.items.iter().filter_map(|member| match member {
        ImplItem::Fn(it) if is_public(&it.vis) => Some(signature(&it.sig)),
        ImplItem::Const(it) if is_public(&it.vis) => {
            Some(format!("const {}: {}", it.ident, text(&it.ty)))
        }
        ImplItem::Type(it) => Some(format!("type {} = {}", it.ident, text(&it.ty))),
        _ => None,
    });
    match &item.trait_ {
        None => members
            .map(|it| format!("impl{generics} {ty} / {it}"))
            .collect(),
        Some((path, _))
            if (path.segments.last())
                .is_some_and(|it| HIDDEN_TRAITS.iter().any(|name| it.ident == name)) =>
        {
            Vec::new()
        }
        Some((path, _)) if text(path).ends_with("fmt::Debug") && is_as_derived(item) => {
            let name = ty.split('<').next().unwrap_or_default();
            vec![format!("{name} derives Debug")]
        }
        Some((path, _)) => within(&format!("impl{generics} {} for {ty}", text(path)), members),
    }
}

/// Whether an `impl` of a trait has the bounds that deriving it would.
fn is_as_derived(item: &ItemImpl) -> bool {
    let own = item.trait_.as_ref().map(|(path, _)| text(path));
    let mut parameters = item.generics.type_params();
    item.generics.where_clause.is_none() && parameters.all(|it| Some(text(&it.bounds)) == own)
}

fn is_hidden(attributes: &[Attribute]) -> bool {
    (attributes.iter()).any(|it| text(&it.meta).replace(' ', "") == "doc(hidden)")
}

/// A caller does not see the names of parameters.
fn signature(signature: &Signature) -> String {
    let parameters = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) => text(receiver),
        FnArg::Typed(parameter) => text(&parameter.ty),
    });
    let Signature {
        ident,
        generics,
        output,
        ..
    } = signature;
    let bounds = &generics.where_clause;
    format!(
        "fn {ident}{}({}) {}",
        text(generics),
        Vec::from_iter(parameters).join(", "),
        text(quote!(#output #bounds))
    )
}

fn derives(name: &syn::Ident, attributes: &[Attribute]) -> Vec<String> {
    let lists = attributes.iter().filter(|it| it.path().is_ident("derive"));
    let lists = lists
        .flat_map(|it| it.meta.require_list())
        .map(|it| text(&it.tokens));
    let each = |list: String| {
        Vec::from_iter(
            list.split(',')
                .map(|it| format!("{name} derives {}", it.trim())),
        )
    };
    lists.flat_map(each).collect()
}

fn imports(before: &str, tree: &UseTree) -> Vec<String> {
    match tree {
        UseTree::Path(path) => imports(&format!("{before}{}::", path.ident), &path.tree),
        UseTree::Group(group) => group
            .items
            .iter()
            .flat_map(|it| imports(before, it))
            .collect(),
        leaf => vec![format!("{before}{}", text(leaf))],
    }
}

fn within(head: &str, lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let lines = lines.into_iter().map(|line| format!("{head} / {line}"));
    [head.to_owned()].into_iter().chain(lines).collect()
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// Without the blanks around punctuation, or the comma that ends a list of several lines.
fn text(tokens: impl ToTokens) -> String {
    let text = tokens.to_token_stream().to_string();
    let tidy = [
        (" :: ", "::"),
        (" < ", "<"),
        ("< ", "<"),
        (" >", ">"),
        (" ,", ","),
        (",>", ">"),
        (",)", ")"),
    ];
    tidy.iter()
        .fold(text, |text, (from, to)| text.replace(from, to))
}

#[cfg(test)]
mod tests {
    const CODE: &str = "pub mod m {
        pub use super::n::{A, B as C};
        pub const ID: &str = \"1\";
        #[derive(Clone, Copy)] pub struct Handle<R = Key>(R);
        pub struct New { pub mass: f64 }
        #[derive(Debug)] pub struct Shown<R>(R);
        #[doc(hidden)] impl New { pub fn hint(self) {} }
        pub enum Closed { One(i64) }
        #[non_exhaustive] pub enum Open { Red }
        impl Handle { pub fn set(self, value: Vec<u8>) -> bool { true } fn private() {} }
        impl Handle<Instance<'_>> { pub fn to_key(self) {} }
        impl Deref for New { type Target = f64; }
        impl rt::Decode for New {}
        pub(super) mod definitions { pub fn rule() {} }
    }";

    fn breaks(from: &str, to: &str) -> bool {
        assert!(CODE.contains(from));
        let [old, new] = [CODE, &CODE.replace(from, to)]
            .map(|it| super::promises(&syn::parse_file(it).unwrap()));
        old.iter().any(|line| !new.contains(line))
    }

    #[test]
    fn what_breaks_a_program_loses_a_line() {
        for (from, to) in [
            ("mod m", "mod other"),
            ("as C", "as D"),
            ("ID: &str", "ID: u8"),
            (", Copy", ""),
            (
                "#[derive(Debug)]",
                "impl<R: Copy> ::std::fmt::Debug for Shown<R> {}",
            ),
            ("R = Key", "R"),
            ("mass: f64", "mass: f32"),
            ("mass: f64", "mass: f64, pub size: f64"),
            ("One(i64)", "One(u8)"),
            ("One(i64)", "One(i64), Two"),
            ("pub enum Closed", "#[non_exhaustive] pub enum Closed"),
            ("Red", "Blue"),
            ("pub fn set", "fn set"),
            ("Vec<u8>", "Vec<i8>"),
            ("-> bool", "-> u8"),
            ("Target = f64", "Target = f32"),
        ] {
            assert!(breaks(from, to), "{to}");
        }
    }

    #[test]
    fn additions_and_private_changes_lose_none() {
        for (from, to) in [
            ("B as C", "B as C, E"),
            ("Copy", "Copy, Debug"),
            (
                "#[derive(Debug)]",
                "impl<R: ::std::fmt::Debug> ::std::fmt::Debug for Shown<R> {}",
            ),
            ("impl Handle<Instance<'_>>", "impl<'m> Handle<Instance<'m>>"),
            ("fn hint", "fn tip"),
            ("Red", "Red, Blue"),
            ("value: Vec<u8>", "bytes: Vec<u8,>,"),
            ("fn private", "pub fn added"),
            ("impl rt::Decode for New {}", ""),
            ("fn rule", "fn other"),
        ] {
            assert!(!breaks(from, to), "{to}");
        }
    }
}
