using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Service;

internal sealed class TreeApi : TreeService.TreeServiceBase;
