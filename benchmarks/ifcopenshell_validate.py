"""Validates an IFC file with IfcOpenShell, EXPRESS rules included."""

import sys

import ifcopenshell
import ifcopenshell.validate

log = ifcopenshell.validate.json_logger()
ifcopenshell.validate.validate(ifcopenshell.open(sys.argv[1]), log, express_rules=True)
print("findings", len(log.statements))
