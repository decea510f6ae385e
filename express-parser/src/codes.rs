//! The codes of the diagnostics that this crate reports.

macro_rules! codes {
    ($($name:ident = $code:literal: $description:literal,)*) => {
        $(#[doc = $description] pub const $name: &str = $code;)*

        /// Every code, each with a one-line description.
        #[doc(hidden)]
        pub const ALL: &[(&str, &str)] = &[$(($code, $description)),*];
    };
}

codes! {
    ASSIGNMENT_IN_EXPRESSION = "assignment-in-expression": "`:=` is used in a rule or other expression, in place of a comparison.",
    CURLY_QUOTE = "curly-quote": "A string is delimited by typographic quotes.",
    DOUBLED_QUOTE = "doubled-quote": "A string opens with two quotes, and is read as if with one (a warning).",
    GUESSED_ENCODING = "guessed-encoding": "A string is not ASCII, and its file is not Unicode (a warning).",
    INVALID_CHARACTER = "invalid-character": "A character outside strings and remarks is not part of EXPRESS.",
    INVALID_LITERAL = "invalid-literal": "A number is out of range, or a binary or encoded string is malformed.",
    LIMIT = "limit": "The text is nested too deeply, chains too many operators or is too large.",
    LOOK_ALIKE_LETTER = "look-alike-letter": "A name or keyword has a Cyrillic or Greek letter that looks like a Latin one.",
    MISPLACED_CLAUSE = "misplaced-clause": "An import or a `CONSTANT` block comes too late in its schema.",
    MISSING_SEMICOLON = "missing-semicolon": "A `;` is left out, or written as `:`.",
    NON_BREAKING_SPACE = "non-breaking-space": "A non-breaking, typographic or zero-width space is used in place of a plain space.",
    NONSTANDARD_SYNTAX = "nonstandard-syntax": "The grammar does not allow this, but its meaning is clear (a warning).",
    REAL_UNDERFLOW = "real-underflow": "A real number is too small for 64 bits, and is read as zero (a warning).",
    RESERVED_WORD = "reserved-word": "A declared name is that of a built-in (an error for an algorithm, otherwise a warning).",
    SPLIT_KEYWORD = "split-keyword": "A keyword has a space in place of its underscore, as in `END ENTITY`.",
    SPLIT_OPERATOR = "split-operator": "An operator has a space inside, as in `:< >:`.",
    SPLIT_REMARK_MARKER = "split-remark-marker": "A tail remark starts with `- -`.",
    SYNTAX = "syntax": "The text does not follow the grammar.",
    TYPOGRAPHIC_DASH = "typographic-dash": "A typographic dash is used in place of `-` or `--`.",
    UNBALANCED_REMARK = "unbalanced-remark": "A `(*` has no `*)`, or the reverse.",
    UNTERMINATED_STRING = "unterminated-string": "A string has no closing quote.",
}
