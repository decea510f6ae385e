//! Operators and built-in algorithms, with their spellings.

macro_rules! spelled {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $variant,)*
        }

        impl $name {
            /// Every one of them.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The spelling in EXPRESS, in upper case.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }
    };
}

spelled! {
    /// An operator before its one operand.
    UnaryOperator {
        Plus = "+",
        Minus = "-",
        Not = "NOT",
    }
}

spelled! {
    /// An operator between two operands.
    BinaryOperator {
        Power = "**",
        Multiply = "*",
        Divide = "/",
        Div = "DIV",
        Mod = "MOD",
        And = "AND",
        Combine = "||",
        Add = "+",
        Subtract = "-",
        Or = "OR",
        Xor = "XOR",
        Equal = "=",
        NotEqual = "<>",
        Less = "<",
        LessOrEqual = "<=",
        Greater = ">",
        GreaterOrEqual = ">=",
        InstanceEqual = ":=:",
        InstanceNotEqual = ":<>:",
        In = "IN",
        Like = "LIKE",
    }
}

spelled! {
    /// A comparison in an interval.
    IntervalOperator {
        Less = "<",
        LessOrEqual = "<=",
    }
}

spelled! {
    /// A function that the language provides.
    BuiltInFunction {
        Abs = "ABS",
        Acos = "ACOS",
        Asin = "ASIN",
        Atan = "ATAN",
        BLength = "BLENGTH",
        Cos = "COS",
        Exists = "EXISTS",
        Exp = "EXP",
        Format = "FORMAT",
        HiBound = "HIBOUND",
        HiIndex = "HIINDEX",
        Length = "LENGTH",
        LoBound = "LOBOUND",
        LoIndex = "LOINDEX",
        Log = "LOG",
        Log2 = "LOG2",
        Log10 = "LOG10",
        Nvl = "NVL",
        Odd = "ODD",
        RolesOf = "ROLESOF",
        Sin = "SIN",
        SizeOf = "SIZEOF",
        Sqrt = "SQRT",
        Tan = "TAN",
        TypeOf = "TYPEOF",
        UsedIn = "USEDIN",
        Value = "VALUE",
        ValueIn = "VALUE_IN",
        ValueUnique = "VALUE_UNIQUE",
    }
}

spelled! {
    /// A procedure that the language provides.
    BuiltInProcedure {
        Insert = "INSERT",
        Remove = "REMOVE",
    }
}
