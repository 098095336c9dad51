using EnergyMesh.Hosting;
using EnergyMesh.Trees.Service;

return await MeshHost.RunAsync(args, new TreesModule());
