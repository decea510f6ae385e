use crate::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    /// The token's value is not what its text says; a diagnostic has proposed the repair.
    pub repaired: bool,
    /// For a built-in, its index in `BuiltInFunction::ALL` or `BuiltInProcedure::ALL`.
    pub built_in: u8,
    pub span: Span,
}

macro_rules! kinds {
    (
        names { $($name:ident $name_text:literal,)* }
        keywords { $($keyword:ident $keyword_text:literal,)* }
        symbols { $($symbol:ident $symbol_text:literal,)* }
        others { $($other:ident $other_text:literal,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum TokenKind { $($name,)* $($keyword,)* $($symbol,)* $($other,)* }

        impl TokenKind {
            pub const ALL: &[Self] = &[$(Self::$name,)* $(Self::$keyword,)* $(Self::$symbol,)* $(Self::$other,)*];
            pub const KEYWORDS: &[Self] = &[$(Self::$keyword,)*];

            /// The spelling of a keyword or symbol, or a description of anything else.
            pub const fn text(self) -> &'static str {
                match self {
                    $(Self::$name => $name_text,)*
                    $(Self::$keyword => $keyword_text,)*
                    $(Self::$symbol => $symbol_text,)*
                    $(Self::$other => $other_text,)*
                }
            }
        }
    };
}

kinds! {
    names { Name "a name", BuiltInFunction "a built-in function", BuiltInProcedure "a built-in procedure", }
    keywords {
        // New in the 2004 edition, so that older schemas may use them as names.
        BasedOn "BASED_ON", Extensible "EXTENSIBLE", GenericEntity "GENERIC_ENTITY",
        Renamed "RENAMED", SubtypeConstraint "SUBTYPE_CONSTRAINT", TotalOver "TOTAL_OVER",
        With "WITH",
        // Always reserved.
        Abstract "ABSTRACT", Aggregate "AGGREGATE", Alias "ALIAS", And "AND", AndOr "ANDOR",
        Array "ARRAY", As "AS", Bag "BAG", Begin "BEGIN", Binary "BINARY", Boolean "BOOLEAN",
        By "BY", Case "CASE", Constant "CONSTANT", ConstE "CONST_E", Derive "DERIVE", Div "DIV",
        Else "ELSE", End "END", EndAlias "END_ALIAS", EndCase "END_CASE",
        EndConstant "END_CONSTANT", EndEntity "END_ENTITY", EndFunction "END_FUNCTION",
        EndIf "END_IF", EndLocal "END_LOCAL", EndProcedure "END_PROCEDURE", EndRepeat "END_REPEAT",
        EndRule "END_RULE", EndSchema "END_SCHEMA", EndSubtypeConstraint "END_SUBTYPE_CONSTRAINT",
        EndType "END_TYPE", Entity "ENTITY", Enumeration "ENUMERATION", Escape "ESCAPE",
        False "FALSE", Fixed "FIXED", For "FOR", From "FROM", Function "FUNCTION",
        Generic "GENERIC", If "IF", In "IN", Integer "INTEGER", Inverse "INVERSE", Like "LIKE",
        List "LIST", Local "LOCAL", Logical "LOGICAL", Mod "MOD", Not "NOT", Number "NUMBER",
        Of "OF", OneOf "ONEOF", Optional "OPTIONAL", Or "OR", Otherwise "OTHERWISE", Pi "PI",
        Procedure "PROCEDURE", Query "QUERY", Real "REAL", Reference "REFERENCE", Repeat "REPEAT",
        Return "RETURN", Rule "RULE", Schema "SCHEMA", Select "SELECT", SelfValue "SELF",
        Set "SET", Skip "SKIP", String "STRING", Subtype "SUBTYPE", Supertype "SUPERTYPE",
        Then "THEN", To "TO", True "TRUE", Type "TYPE", Unique "UNIQUE", Unknown "UNKNOWN",
        Until "UNTIL", Use "USE", Var "VAR", Where "WHERE", While "WHILE", Xor "XOR",
    }
    symbols {
        Semicolon ";", Colon ":", Comma ",", Dot ".", Backslash "\\", OpenParen "(",
        CloseParen ")", OpenBracket "[", CloseBracket "]", OpenBrace "{", CloseBrace "}",
        Question "?", Plus "+", Minus "-", Star "*", Slash "/", Power "**", Bar "|", Combine "||",
        Assign ":=", Equal "=", NotEqual "<>", Less "<", LessOrEqual "<=", Greater ">",
        GreaterOrEqual ">=", InstanceEqual ":=:", InstanceNotEqual ":<>:", DrawnFrom "<*",
    }
    others {
        IntegerLiteral "a number", RealLiteral "a number", BinaryLiteral "a binary",
        StringLiteral "a string", EncodedStringLiteral "a string",
        Invalid "text that has been reported already", EndOfFile "the end of the file",
    }
}

impl TokenKind {
    /// Whether the token can serve as a name.
    #[inline]
    pub const fn is_name(self) -> bool {
        self as u8 <= Self::With as u8
    }

    pub const fn is_keyword(self) -> bool {
        self as u8 >= Self::BasedOn as u8 && self as u8 <= Self::Xor as u8
    }

    pub const fn is_symbol(self) -> bool {
        self as u8 >= Self::Semicolon as u8 && self as u8 <= Self::DrawnFrom as u8
    }

    /// Whether this is `END` or one of the `END_` keywords.
    pub const fn is_end(self) -> bool {
        self as u8 >= Self::End as u8 && self as u8 <= Self::EndType as u8
    }
}
