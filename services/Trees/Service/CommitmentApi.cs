using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Service;

internal sealed class CommitmentApi : CommitmentService.CommitmentServiceBase;
