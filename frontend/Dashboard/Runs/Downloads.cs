using System.Text;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>A run's study, result and tables as files, each at an address of its own.</summary>
internal static class Downloads
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/runs/{id}/study.json", (string id, RunsGateway runs) =>
            SendAsync(runs, id, "study.json", "application/json", run => StudyFile.Format(run.Study)));
        routes.MapGet("/runs/{id}/result.json", (string id, RunsGateway runs) =>
            SendAsync(runs, id, "result.json", "application/json", Json));
        routes.MapGet("/runs/{id}/{table}.csv", (string id, string table, RunsGateway runs) =>
            SendAsync(runs, id, $"{table}.csv", "text/csv", run => Csv(run, table)));
    }

    private static string? Json(Run run) => run.Result is null ? null : MessageJson.Format(run.Result);

    private static string? Csv(Run run, string name) => run.Result is null
        ? null
        : Summary.Of(run.Study, run.Result).Tables.FirstOrDefault(table => table.Name == name)?.ToCsv();

    private static async Task<IResult> SendAsync(
        RunsGateway runs, string id, string fileName, string mediaType, Func<Run, string?> content)
    {
        try
        {
            var run = await runs.GetAsync(id);
            return content(run) is { } text
                ? Results.File(Encoding.UTF8.GetBytes(text), $"{mediaType}; charset=utf-8", $"{run.Id}-{fileName}")
                : Results.Text("The run has no such file.", statusCode: StatusCodes.Status404NotFound);
        }
        catch (RpcException error)
        {
            var problem = Problem.Of(error);
            var status = problem.MayPass ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status404NotFound;
            return Results.Text($"{problem.Title}. {problem.Advice}", statusCode: status);
        }
    }
}
