using EnergyMesh.Control.Service;
using EnergyMesh.Hosting;

return await MeshHost.RunAsync(args, new ControlModule());
