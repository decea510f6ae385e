"""Run with `python3 -m unittest discover benchmarks`."""

import unittest

from scale import scaled

HEAD = b"ISO-10303-21;HEADER;FILE_DESCRIPTION(('DATA; #1'),'2;1');ENDSEC;/* DATA; */DATA('a;',('S'));"
TAIL = b"ENDSEC;END-ISO-10303-21;"


def twice(records: bytes) -> bytes:
    return b"".join(scaled(HEAD + records + TAIL, 2))


class Scaling(unittest.TestCase):
    def test_each_copy_refers_to_its_own_instances(self) -> None:
        self.assertEqual(twice(b"#3=A(#5);#5=B();"), HEAD + b"#3=A(#5);#5=B();#6=A(#8);#8=B();" + TAIL)

    def test_strings_and_remarks_are_copied_as_they_are(self) -> None:
        rest = rb"=A('it''s #1, 5%d ENDSEC;','\S\' #1','\\S\\',/* it's #1 */'#1');"
        self.assertEqual(twice(b"#1" + rest), HEAD + b"#1" + rest + b"#2" + rest + TAIL)

    def test_a_model_without_data_is_refused(self) -> None:
        for model in b"ISO-10303-21;HEADER;" + TAIL, HEAD + TAIL:
            with self.assertRaises(ValueError):
                list(scaled(model, 2))
