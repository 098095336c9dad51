using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Storage;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Forecasting.Service.Storage;

internal sealed class ModelStore(ModelDatabase database)
{
    /// <summary>Stores a model, unless its caller has left, and returns its description with an id.</summary>
    public async Task<ForecastModel> AddAsync(TrainedModel trained, CancellationToken cancellation)
    {
        var model = trained.Model.Clone();
        (model.Id, model.CreateTime) = ($"{Guid.CreateVersion7():N}", DateTimeOffset.UtcNow.ToTimestamp());
        var row = new ModelRow
        {
            Id = model.Id,
            Heading = model.ToByteArray(),
            Parameters = trained.Parameters.ToByteArray(),
        };
        await database.WriteAsync(model.Id, context =>
        {
            context.Add(row);
            return context.SaveChangesAsync(cancellation);
        });
        return model;
    }

    public async Task<TrainedModel?> FindAsync(string id, CancellationToken cancellation)
    {
        var found = await database.ReadAsync(
            context => context.Models.SingleOrDefaultAsync(row => row.Id == id, cancellation));
        return found is not null
            ? new(ForecastModel.Parser.ParseFrom(found.Heading), ModelParameters.Parser.ParseFrom(found.Parameters))
            : null;
    }

    public async Task<ListModelsResponse> ListAsync(Page page, CancellationToken cancellation)
    {
        var rows = await database.ReadAsync(context => context.Models
            .Where(row => row.Number < page.Before)
            .OrderByDescending(row => row.Number)
            .Take(page.Size + 1)
            .Select(row => new { row.Number, row.Heading })
            .ToListAsync(cancellation));
        return new ListModelsResponse
        {
            Models = { rows.Take(page.Size).Select(row => ForecastModel.Parser.ParseFrom(row.Heading)) },
            NextPageToken = page.NextToken([.. rows.Select(row => row.Number)]),
        };
    }

    /// <summary>Says whether there was such a model.</summary>
    public Task<bool> DeleteAsync(string id, CancellationToken cancellation) => database.WriteAsync(
        id, async context => await context.Models.Where(row => row.Id == id).ExecuteDeleteAsync(cancellation) > 0);
}
