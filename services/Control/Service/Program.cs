using EnergyMesh.Hosting;
using EnergyMesh.Control.Service;

return await MeshHost.RunAsync(args, new BacktestModule());
