using EnergyMesh.Hosting;
using EnergyMesh.Planning.Service;

return await MeshHost.RunAsync(args, new PlanningModule());
