using EnergyMesh.Hosting;
using EnergyMesh.Forecasting.Service;

return await MeshHost.RunAsync(args, new ForecastingModule());
