"""One small network in every format, and ways to look at what was read."""

import io

from loaders import read_network

# The path 1 - 2 - 3 - 4.
PATH = {
    "edge-list": "# a path\n1 2\n2 3\n3 4\n",
    "csv": 'Source,Target,Weight\n"1",2,0.5\n2,3,1\n3,4,2\n',
    "matrix": ",1,2,3,4\n1,0,1,0,0\n2,1,0,1,0\n3,0,1,0,1\n4,0,0,1,0\n",
    "adjacency-list": "1: 2\n2: 1 3\n3: 2 4\n4: 3\n",
    "gml": 'graph [\n node [ id 1 label "a" ]\n node [ id 2 ]\n node [ id 3 ]\n node [ id 4 ]\n'
    " edge [ source 1 target 2 ]\n edge [ source 2 target 3 ]\n edge [ source 3 target 4 ]\n]\n",
    "graphml": '<?xml version="1.0" encoding="UTF-8"?>\n<graphml><key id="k" attr.name="name"/>\n'
    '<graph><node id="1"><data key="k">a</data></node><node id="2"/><node id="3"/><node id="4"/>\n'
    '<edge source="1" target="2"/><edge source="2" target="3"/><edge source="3" target="4"/>\n'
    "</graph></graphml>\n",
    "gexf": '<gexf><graph><nodes>\n<node id="1" label="a"/><node id="2"/><node id="3"/>\n'
    '<node id="4"/></nodes><edges><edge source="1" target="2"/><edge source="2" target="3"/>\n'
    '<edge source="3" target="4"/></edges></graph></gexf>\n',
    "pajek": '*Vertices 4\n1 "a"\n*Edges\n1 2\n*Edgeslist\n3 2 4\n',
    "matrix-market": "%%MatrixMarket matrix coordinate real symmetric\n"
    "4 4 3\n2 1 1\n3 2 1\n4 3 1\n",
    "metis": "% a path\n4 3\n2\n1 3\n2 4\n3\n",
    "dimacs": "c a path\np edge 4 3\ne 1 2\ne 2 3\ne 3 4\n",
    "json": '{"nodes": [{"id": 1, "label": "a"}, {"id": 2}, {"id": 3}, {"id": 4}],\n"links": [\n'
    '{"source": 1, "target": 2}, {"source": 2, "target": 3}, {"source": 3, "target": 4}]}\n',
    "dot": 'graph g {\n 1 [label="a"];\n 1 -- 2;\n 3 -- {2 4};\n}\n',
}


def load(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_network(io.BytesIO(data), **options)


def drawn(table):
    """The edges as "a-b", and then the nodes without any, joined by commas."""
    pairs = list(zip(table.sources.tolist(), table.targets.tolist(), strict=True))
    linked = {rank for pair in pairs for rank in pair}
    edges = [f"{table.ids[u]}-{table.ids[v]}" for u, v in pairs]
    return ",".join(edges + [node for rank, node in enumerate(table.ids) if rank not in linked])


def said(table):
    return " ".join(table.warnings)


def workbook(**sheets):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
