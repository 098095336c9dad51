using EnergyMesh.Dashboard;
using EnergyMesh.Hosting;

return await MeshHost.RunAsync(args, new DashboardModule(typeof(Program).Assembly));
