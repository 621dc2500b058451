# The code of each case adds the flow and the rows, with their meshes.
title: An annulus without blades
harmonics: 1
