"""Reads exported grids with VTK, and compares them with the flow that numpy rebuilds from the solution file.

The argument is a JSON list of [solution, exported file]. Prints, for each, what every grid holds and its errors.
"""
import json
import os
import sys
from xml.etree import ElementTree

import h5py
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOCGNSReader import vtkCGNSReader
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader, vtkXMLUnstructuredGridReader

GAMMA = 1.4
PRISM = 13


def spatial(vectors):
    return np.pad(vectors, [(0, 0)] * (vectors.ndim - 1) + [(0, 3 - vectors.shape[-1])])


class Row:
    def __init__(self, group):
        self.group, self.about = group, json.loads(group["description"][()])
        self.period = self.about.get("periodicity") or {"kind": "linear", "pitch": 1}
        self.rest = group["mesh/coordinates"][:]

    def summed(self, name, time, passage):
        angles = 2 * np.pi * self.group["frequencies"][:] * time + passage * np.radians(self.group["phaseAngles"][:])
        return np.tensordot(np.exp(1j * angles), self.group[name][:], 1).real

    def turned(self, vectors, travel):
        if self.period["kind"] == "linear":
            return vectors
        axis = np.array(self.period["axis"])
        along = np.outer(vectors @ axis, axis)
        return along + np.cos(travel) * (vectors - along) + np.sin(travel) * np.cross(axis, vectors)

    def flow(self, time, passage, travel):
        state = self.summed("state", time, passage)
        dimension = self.rest.shape[1]
        density, velocity = state[:, 0], spatial(state[:, 1 : dimension + 1] / state[:, :1])
        speed = np.linalg.norm(velocity, axis=1)
        pressure = (GAMMA - 1) * (state[:, dimension + 1] - 0.5 * density * speed**2)
        mach = speed / np.sqrt(GAMMA * pressure / density)
        return {"pressure": pressure, "mach": mach, "velocity": self.turned(velocity, travel)}

    def expected(self, time, passage):
        """Without a time, the harmonics."""
        travel = passage * self.period["pitch"] + self.about["speed"] * (time or 0)
        moves = time is not None and "displacement" in self.group
        points = spatial(self.rest + (self.summed("displacement", time, passage) if moves else 0))
        if self.period["kind"] == "linear":
            points = points + [0, travel, 0]
        else:
            centre = spatial(np.array(self.period["centre"], float))
            points = centre + self.turned(points - centre, travel)
        if time is not None:
            return {"points": points, **self.flow(time, passage, travel)}
        frequencies = self.group["frequencies"][:]
        times = np.arange(64) / (64 * frequencies[1]) if len(frequencies) > 1 else [0]
        samples = [self.flow(sample, passage, travel) for sample in times]
        fields = {"points": points}
        for name in samples[0]:
            spectrum = np.fft.fft([sample[name] for sample in samples], axis=0) / len(samples)
            fields[name] = spectrum[0].real
            fields.update({f"{name}_{h}": 2 * spectrum[h] for h in range(1, len(frequencies))})
        return fields


def arrays_of(grid):
    data = grid.GetPointData()
    arrays = {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)) for i in range(data.GetNumberOfArrays())}
    arrays = {name[0].lower() + name[1:]: spatial(a) if a.ndim > 1 else a for name, a in arrays.items()}
    for name in [name for name in arrays if "_amplitude_" in name]:
        phase = np.radians(arrays[name.replace("amplitude", "phase")])
        arrays[name.replace("amplitude_", "")] = arrays[name] * np.exp(1j * phase)
    return {**arrays, "points": vtk_to_numpy(grid.GetPoints().GetData())}


def judged(grid, row, time, is_cgns):
    found = arrays_of(grid)
    passages = [int(passage) for passage in np.unique(found["passage"])]
    copies = [row.expected(time, passage) for passage in passages]
    expected = {name: np.concatenate([copy[name] for copy in copies]) for name in copies[0]}
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    size = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume" if row.rest.shape[1] == 3 else "Area"))
    if is_cgns:
        # The standard's prism is the mirror image of VTK's, and this reader does not turn it.
        size = np.where(vtk_to_numpy(grid.GetCellTypesArray()) == PRISM, -size, size)
    errors = {name: float(np.abs(found[name] - value).max() / np.abs(value).max()) for name, value in expected.items()}
    return {"time": time, "passages": passages, "errors": errors, "size": size.sum(), "leastSize": size.min()}


def children(blocks):
    return {blocks.GetMetaData(i).Get(blocks.NAME()): blocks.GetBlock(i) for i in range(blocks.GetNumberOfBlocks())}


def read(reader, path):
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def grids_of(path):
    """The time, the row's name, its cells and its boundaries."""
    if path.endswith(".pvd"):
        for entry in ElementTree.parse(path).iter("DataSet"):
            grid = read(vtkXMLUnstructuredGridReader(), os.path.join(os.path.dirname(path), entry.get("file")))
            if entry.get("name").endswith(": fluid"):
                yield float(entry.get("timestep")), entry.get("name")[:-7], grid, {}
    elif path.endswith(".vtm"):
        for name, block in children(read(vtkXMLMultiBlockDataReader(), path)).items():
            parts = children(block)
            time = parts["fluid"].GetFieldData().GetArray("TimeValue")
            yield time and time.GetValue(0), name, parts.pop("fluid"), parts
    else:
        reader = vtkCGNSReader()
        reader.SetFileName(path)
        reader.UpdateInformation()
        reader.EnableAllPointArrays()
        reader.EnableAllFamilies()
        reader.LoadBndPatchOn()
        with h5py.File(path) as file:
            times = file.get("Base/BaseIterativeData/TimeValues/ data")
            time = times and float(times[0])
        for name, zone in children(children(read(reader, path))["Base"]).items():
            parts = children(zone)
            yield time, name, parts["Internal"], children(parts["Patches"])


def compared(solution, path):
    with h5py.File(solution) as file:
        rows = [Row(group) for group in file["rows"].values()]
        return [
            {
                "name": name,
                "boundaries": {key: part.GetNumberOfCells() for key, part in boundaries.items()},
                **judged(grid, rows[g % len(rows)], time, path.endswith(".cgns")),
            }
            for g, (time, name, grid, boundaries) in enumerate(grids_of(path))
        ]


print(json.dumps([compared(*pair) for pair in json.loads(sys.argv[1])]))
