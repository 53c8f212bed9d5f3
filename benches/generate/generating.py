"""What it costs to generate."""
from functools import partial

import documents
import tools
from measure import alternate, table


def github(options):
    """generate from GitHub's document, beside the peers that accept it"""
    names = tools.chosen(["oas3-gen", "openapi-generator-cli"], options.without)
    document = documents.github()
    costs = alternate({name: partial(tools.generate, name, document) for name in names}, options.rounds)
    table(costs, tools.sizes(names, [document]))


def scale(options):
    """generate from GitHub's document, and from ten times its operations and schemas"""
    tools.specus_command()
    paths = {name: documents.multiplied(documents.github(), times) for name, times in [("once", 1), ("tenfold", 10)]}
    costs = alternate({name: partial(tools.generate, "specus", path) for name, path in paths.items()}, options.rounds)
    lines = {name: tools.sizes(["specus"], [path])["Lines"]["specus"] for name, path in paths.items()}
    table(costs, {"Lines": lines})
