using EnergyMesh.Cli;

return await Commands.RunAsync(args, Terminal.OfProcess());
