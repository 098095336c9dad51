using EnergyMesh.Forecasting.Service;
using EnergyMesh.Hosting;

return await MeshHost.RunAsync(args, new ModelsModule());
