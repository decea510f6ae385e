"""Has IfcOpenShell make a house whose storeys share all they can, to split in scripts/interop."""

from pathlib import Path

import ifcopenshell
import ifcopenshell.api
import ifcopenshell.api.project
import ifcopenshell.util.placement
from ifcopenshell import entity_instance as Instance

STOREY_NAMES = ["Ground", "ground", "../..", None, "é" * 200]


class House:
    def __init__(self, schema: str) -> None:
        self.model = ifcopenshell.api.project.create_file(schema.upper())
        person, organisation = self.do("owner.add_person"), self.do("owner.add_organisation")
        self.do("owner.add_person_and_organisation", person=person, organisation=organisation)
        self.do("owner.add_application")
        project = self.create("IfcProject")
        self.do("unit.assign_unit")
        context = self.do("context.add_context", context_type="Model")
        view = {"context_identifier": "Body", "target_view": "MODEL_VIEW", "parent": context}
        self.body = self.do("context.add_context", context_type="Model", **view)
        self.site = self.place(self.create("IfcSite"), project, 0)
        self.building = self.place(self.create("IfcBuilding"), self.site, 0)
        self.style = self.do("style.add_style", name="Red")
        colour = {"SurfaceColour": {"Name": None, "Red": 1.0, "Green": 0.0, "Blue": 0.0}}
        self.do("style.add_surface_style", style=self.style, attributes=colour)
        self.layer = self.do("layer.add_layer", name="Everything")

    def do(self, usecase: str, **settings: object) -> Instance:
        return ifcopenshell.api.run(usecase, self.model, **settings)

    def create(self, entity: str) -> Instance:
        return self.do("root.create_entity", ifc_class=entity, name=entity)

    def place(self, product: Instance, parent: Instance | None, height: float) -> Instance:
        if parent and product.is_a("IfcElement") and not parent.is_a("IfcElement"):
            self.do("spatial.assign_container", products=[product], relating_structure=parent)
        elif parent:
            self.do("aggregate.assign_object", products=[product], relating_object=parent)
        matrix = ifcopenshell.util.placement.rotation(10 * height, "Z")
        matrix[:3, 3] = height, 1, height
        self.do("geometry.edit_object_placement", product=product, matrix=matrix)
        return product

    def solid(self, entity: str, parent: Instance | None, height: float, length: float = 1) -> Instance:
        product = self.place(self.create(entity), parent, height)
        shape = self.do("geometry.add_wall_representation", context=self.body, length=length, height=2, thickness=0.2)
        self.do("geometry.assign_representation", product=product, representation=shape)
        self.do("style.assign_representation_styles", shape_representation=shape, styles=[self.style])
        self.do("layer.assign_layer", items=[shape], layer=self.layer)
        return product

    def add_storey(self, name: str | None, height: float) -> Instance:
        """Gives its wall."""
        storey = self.place(self.create("IfcBuildingStorey"), self.building, height)
        storey.Name = name
        self.solid("IfcFurnishingElement", self.solid("IfcSpace", storey, height), height)
        self.solid("IfcStairFlight", self.place(self.create("IfcStair"), storey, height), height)
        wall, opening = self.solid("IfcWall", storey, height, 5), self.solid("IfcOpeningElement", None, height)
        self.do("feature.add_feature", feature=opening, element=wall)
        self.do("feature.add_filling", opening=opening, element=self.solid("IfcDoor", storey, height))
        return wall


def write_house(path: Path, schema: str) -> Path:
    house = House(schema)
    walls = [house.add_storey(name, 3 * level) for level, name in enumerate(STOREY_NAMES)]
    house.solid("IfcBuildingElementProxy", house.site, 0)
    wall_type = house.create("IfcWallType")
    house.do("type.assign_type", related_objects=walls, relating_type=wall_type)
    house.do("material.assign_material", products=[wall_type], material=house.do("material.add_material", name="Brick"))
    properties = house.do("pset.add_pset", product=walls[0], name="Pset_WallCommon")
    house.do("pset.edit_pset", pset=properties, properties={"IsExternal": True})
    house.do("pset.assign_pset", products=walls[1:], pset=properties)
    house.do("group.assign_group", products=walls[:2], group=house.do("group.add_group", name="Lower walls"))
    house.do("geometry.connect_element", relating_element=walls[0], related_element=walls[1])
    # Placed relative to a wall of another storey.
    walls[2].ObjectPlacement.PlacementRelTo = walls[1].ObjectPlacement
    house.model.write(str(path))
    return path
