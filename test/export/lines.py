"""Reads each .vtm file given with VTK, and prints the vortex cores of its first row as JSON."""
import json
import sys

from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader


def cores_in(path):
    reader = vtkXMLMultiBlockDataReader()
    reader.SetFileName(path)
    reader.Update()
    row = reader.GetOutput().GetBlock(0)
    names = [row.GetMetaData(b).Get(row.NAME()) for b in range(row.GetNumberOfBlocks())]
    return row.GetBlock(names.index("vortex cores"))


def line_of(grid, number):
    cell, values = grid.GetCell(number), grid.GetPointData()
    points = [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
    fields = {name: [values.GetArray(name).GetValue(p) for p in points] for name in ("swirlRate", "line")}
    return {"type": cell.GetClassName(), "points": [grid.GetPoint(p) for p in points], **fields}


grids = map(cores_in, sys.argv[1:])
print(json.dumps([[line_of(grid, c) for c in range(grid.GetNumberOfCells())] for grid in grids]))
