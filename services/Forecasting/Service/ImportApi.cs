using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Import;
using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Forecasting.Service;

internal sealed class ImportApi : ImportService.ImportServiceBase
{
    public override Task<InspectTableResponse> InspectTable(InspectTableRequest request, ServerCallContext context)
    {
        var table = Open(request.Content, request.Table, context);
        return Task.FromResult(new InspectTableResponse { Inspection = Under("table", table.Inspect) });
    }

    public override Task<ReadSeriesResponse> ReadSeries(ReadSeriesRequest request, ServerCallContext context)
    {
        var table = Open(request.Content, request.Table, context);
        var series = Under("series", () => table.ReadSeries(request.Series ?? new SeriesOptions()));
        series.Notes.Add(table.Notes);
        return Task.FromResult(new ReadSeriesResponse { Series = series });
    }

    private static TableFile Open(ByteString content, TableOptions? options, ServerCallContext context) => Under(
        "table", () => TableFile.Read(content.Memory, options ?? new(), Place.Json, null, context.CancellationToken));

    /// <summary>A refusal names its option within the request, or else the content.</summary>
    private static T Under<T>(string options, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.Violations[0].Field.Length > 0
                ? refusal.Under(options)
                : new InvalidInputException("content", $"cannot be read. {refusal.Message}");
        }
    }
}
