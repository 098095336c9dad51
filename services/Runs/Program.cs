using EnergyMesh.Hosting;
using EnergyMesh.Runs;

return await MeshHost.RunAsync(args, new RunsModule());
