using EnergyMesh.Hosting;
using EnergyMesh.Probability.Service;

return await MeshHost.RunAsync(args, new ProbabilityModule());
