"""Keeps study.xsd in step with the parser: schema_test.py BALLAST

The parser answers an unknown name with the names that it knows there. This asks it at every
element of studies of every kind, and compares all its answers with the schema.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import zipfile
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
SCHEMA = ROOT / "packaging/study.xsd"
BALLAST = sys.argv.pop(1)
UNKNOWN = "qqqqqqqqqqqq"
FILES = {
    "t.csv": "name,v\na,1\nb,2\nc,4\n",
    "t.tpl": "ptf ~\n",
    "t.ins": "pif ~\nl1 !y!\n",
    "u.csv": "time,v\n0,1\n1,2\n",
    "f.py": "def f(): pass\n",
    "case.txt": "EnergyPLAN version\n698\nkey=\n1\n",
}
FMU = """<fmiModelDescription fmiVersion="2.0"><CoSimulation modelIdentifier="t"/><ModelVariables>
<ScalarVariable name="u" causality="input"><Real/></ScalarVariable></ModelVariables>
</fmiModelDescription>"""
STUDIES = [
    """<model type="command"><command>true</command><input template="t.csv" file="in"/>
    <copy from="t.tpl"/><link from="t.ins"/><depends on="t.csv"/><env name="A" value="1"/>
    <ignore path="log"/><folder name="out"/><series name="s" column="c"/>
    <input from="t.csv"><set column="v" value="1"/><scale column="v" by="1"/>
    <shift column="v" by="1"/></input><output name="i" path="/a"/><output name="j" cell="A1"/>
    <fail-if regex="x"/><output name="y" label="y"/><output name="b" regex="(.)"/>
    <output name="c" column="c"/><output name="d" line="1"/><output name="e" json="/a"/>
    <output name="f" xpath="/a"/><output name="g" sql="SELECT 1"/><output name="h" expr="y"/>
    </model><variables><fixed name="k" value="1"/><derived name="m" expr="k"/>
    <design name="x" min="0" max="1"><tolerance distribution="normal" sd="1"/></design>
    <design name="z" choices="1, 2"/><design name="w" catalogue="t.csv"/>
    <uncertain name="p" distribution="uniform" min="0" max="1"/>
    <uncertain name="q" distribution="data" file="t.csv" column="v"/>
    <correlation a="p" b="q" value="0.5"/></variables><uq/>
    <optimize><minimize output="y" stat="mean"/><maximize output="b" stat="mean"/>
    <constraint output="c" stat="mean" max="1"/><chance output="y" max="1"/>
    <reference name="today" design="x=0, z=1, w=a"/></optimize>
    <slurm><setup>true</setup><option>--qos=a</option></slurm>""",
    """<model type="builtin" name="pv-battery-hydrogen"><file name="load" path="t.csv"/></model>
    <variables><uncertain name="pv_kw"/></variables>""",
    """<model type="builtin" name="truss"/>
    <variables><design name="a1" min="1" max="1.5"><tolerance/></design></variables>""",
    """<model type="builtin" name="pv-battery-hydrogen"><file name="load" path="t.csv"/></model>""",
    """<model type="builtin" name="truss"/><variables><design name="a1" min="1" max="1.5"/>
    <uncertain name="load" distribution="uniform" min="1" max="2"/></variables>
    <uq><probability output="a2" max="1"/></uq><screen/>
    <sweep variable="a1" from="1" to="1.5" steps="2"/>""",
    """<model type="builtin" name="truss"/><variables><design name="v" min="1" max="4"/>
    <uncertain name="load" choices="1, 2"/><require expr="v &lt; 5"/></variables>
    <uq/><compare designs="t.csv"/>""",
    """<model type="table" file="t.csv"><output name="v"/></model>""",
    """<model type="dakota"><command>true</command><component value="a"/><output name="y"/>
    </model>""",
    """<model type="pest"><command>true</command><input template="t.tpl" file="in"/>
    <instructions from="t.ins" file="out"/></model>""",
    """<model type="energyplan" program="/bin/true" case="case.txt"><set key="key" value="1"/>
    <output name="y" column="y" row="Annual"/></model>""",
    """<model type="python" file="f.py" function="f"><output name="y"/><series name="s"/>
    </model>""",
    """<model type="fmu" file="t.fmu" stop="1" step="1"><output name="u"/><series name="s" key="u"/>
    <series-in key="u" file="u.csv" column="v"/></model>""",
    """<model type="workbook" file="t.xlsx"><series name="s" cell="Inputs!B2:B3"/></model>""",
]
# A stage takes what the model of its type does.
STUDIES += [
    '<model type="chain">'
    + model[0]
    .replace("</model>", "</stage>")
    .replace("<model ", "<stage " if " name=" in model[0].split(">")[0] else '<stage name="a" ')
    + "</model>"
    for study in STUDIES
    if (model := re.match(r'<model type="(?!table)[^>]*[^/]>.*</model>', study, re.S))
]


def known_to_parser(folder: Path) -> dict[str, set[str]]:
    known: dict[str, set[str]] = defaultdict(set)

    def ask(study: ElementTree.Element, tag: str, form: str) -> None:
        ElementTree.ElementTree(study).write(folder / "study.xml")
        message = subprocess.run([BALLAST, "check"], cwd=folder, capture_output=True, text=True)
        if answer := re.search(UNKNOWN + r".*; it takes (.*)", message.stderr):
            known[tag] |= {form % name for name in answer[1].split(", ") if name != "none"}

    for name, content in FILES.items():
        (folder / name).write_text(content)
    shutil.copy(ROOT / "templates/starters/workbook/finance.xlsx", folder / "t.xlsx")
    with zipfile.ZipFile(folder / "t.fmu", "w") as fmu:
        fmu.writestr("modelDescription.xml", FMU)
        fmu.writestr("binaries/linux64/t.so", "")
    for body in STUDIES:
        study = ElementTree.fromstring(f"<study>{body}</study>")
        for element in list(study.iter()):
            element.set(UNKNOWN, "1")
            ask(study, element.tag, "%s")
            del element.attrib[UNKNOWN]
            child = ElementTree.SubElement(element, UNKNOWN)
            ask(study, element.tag, "<%s>")
            element.remove(child)
    return dict(known)


def known_to_schema() -> dict[str, set[str]]:
    schema = ElementTree.parse(SCHEMA)
    for kind in ("{*}attributeGroup", "{*}group"):
        groups = {group.attrib["name"]: group for group in schema.iterfind(kind)}
        for use in schema.findall("{*}element//" + kind):
            use.extend(groups[use.attrib["ref"]])
    return {
        element.attrib["name"]: {
            *(part.attrib["name"] for part in element.iterfind(".//{*}attribute")),
            *(f"<{part.attrib['ref']}>" for part in element.iterfind(".//{*}element")),
        }
        for element in schema.iterfind("{*}element")
    }


class Schema(unittest.TestCase):
    maxDiff = None

    def test_names_every_element_and_attribute_that_the_parser_does(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            parser = known_to_parser(Path(folder))
        schema = known_to_schema()
        differences = {
            tag: parser.get(tag, {"?"}) ^ schema.get(tag, {"?"}) for tag in parser | schema
        }
        self.assertEqual({tag: names for tag, names in differences.items() if names}, {})

    def test_accepts_every_example_and_starter(self) -> None:
        studies = [*ROOT.glob("examples/*/*.xml"), *ROOT.glob("templates/starters/*/*.xml")]
        self.assertTrue(studies)
        subprocess.run(["xmllint", "--noout", "--quiet", "--schema", SCHEMA, *studies], check=True)


if __name__ == "__main__":
    unittest.main()
