using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Service;

internal sealed class ImportApi : ImportService.ImportServiceBase;
