"""Small recipes that several test files start from."""
from conftest import plugin_folder

# The top on the paper's wall, with no strategy yet. Its lines are numbered in some tests.
TOP = """\
[plasma]
temperature = 100
[wall]
plugin = "tanh"
vev = 150
width = 5
velocity = [0.2, 0.4]
[species.top]
[species.gluon]
[species.light_quarks]
[process.tt_gg]
"""
OLD = TOP + '[strategy.OF]\nplugin = "old"\norder = 1\n'

# The singlet's wall, with the top perturbed.
SINGLET = """
plasma.temperature = 100
model.plugin = "singlet"
species = { top = {}, gluon = {}, light_quarks = {} }
process = { tt_gg = {}, tg_tg = {}, tq_tq = {} }
strategy.FS.plugin = "full"
"""

# The friction of tests/plugins/moody.cpp is v × m²(∞), which is 1.125 v here.
MOODY = f"""\
plugin_path = ["{plugin_folder("moody")}"]
[wall]
plugin = "tanh"
vev = 150
velocity = [0.2, 0.4]
[species.top]
[strategy.moody]
"""
