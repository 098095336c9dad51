using System.Diagnostics;
using System.Security.Cryptography;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Runs.Storage;

/// <summary>Accepts studies: each idempotency key once, and no more than the queue holds.</summary>
internal sealed class RunIntake(RunDatabase database, RunStore store, Dispatcher dispatcher, MeshOptions options)
{
    private const int LongestKey = 200;

    /// <param name="study">The job.</param>
    /// <param name="key">The idempotency key, or an empty text.</param>
    /// <param name="cancellation">Stops the checks, but not the write.</param>
    /// <exception cref="InvalidInputException">The study or the key is refused.</exception>
    public async Task<Run> AcceptAsync(Study study, string key, CancellationToken cancellation)
    {
        if (key.EnumerateRunes().Count() is > LongestKey and var length)
        {
            throw new InvalidInputException(
                "idempotencyKey", $"has {length} characters; it may have at most {LongestKey}.");
        }

        // A repeat is answered even while the solver is down or the queue is full.
        var bytes = Serialize(study);
        var hash = key.Length == 0 ? null : SHA256.HashData(bytes);
        var earlier = await database.ReadAsync(context => AdmitAsync(context, key));
        if (earlier is null)
        {
            await dispatcher.ValidateAsync(study, cancellation);
            var row = NewRow(study, key, hash);
            earlier = await database.WriteAsync(Subjects.Queue, context => AddAsync(context, row, bytes));
            if (earlier is null)
            {
                return new Run(row.ToRun()) { Study = study };
            }
        }

        return earlier.StudyHash.SequenceEqual(hash)
            ? await store.FindAsync(earlier.Id, cancellation) ?? earlier.ToRun()
            : throw new InvalidInputException(
                "idempotencyKey", $"belongs to run {earlier.Id}, which has another study; it must be a new key.");
    }

    // Equal studies must give equal bytes, in whatever order their maps were filled.
    private static byte[] Serialize(Study study)
    {
        var bytes = new byte[study.CalculateSize()];
        using var output = new CodedOutputStream(bytes) { Deterministic = true };
        study.WriteTo(output);
        return bytes;
    }

    private static RunRow NewRow(Study study, string key, byte[]? hash)
    {
        var now = DateTimeOffset.UtcNow;
        return new RunRow
        {
            Id = $"{Guid.CreateVersion7():N}",
            Name = study.Name,
            Kind = Envelope.KindOf(study),
            State = RunState.Queued,

            // PostgreSQL keeps microseconds, and the answer must have the time that is stored.
            CreateTime = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMicrosecond)),
            IdempotencyKey = hash is null ? null : key,
            StudyHash = hash,
            TraceParent = Activity.Current is { IdFormat: ActivityIdFormat.W3C } call ? call.Id : null,
        };
    }

    private async Task<RunRow?> AddAsync(RunsContext context, RunRow row, byte[] study)
    {
        var earlier = await AdmitAsync(context, row.IdempotencyKey ?? "");
        if (earlier is null)
        {
            context.AddRange(row, new BodyRow { RunId = row.Id, Study = study });
            context.Announce(Subjects.Queue);
        }

        return earlier;
    }

    /// <summary>Returns the run that has the key. If there is none, the queue must have room.</summary>
    private async Task<RunRow?> AdmitAsync(RunsContext context, string key)
    {
        // Counted first, so that a twin who takes the last place is found below.
        var limit = options.Runs.QueueLimit;
        var isFull = await context.Runs.CountAsync(run => run.State == RunState.Queued) >= limit;
        var earlier = key.Length == 0
            ? null
            : await context.Runs.SingleOrDefaultAsync(run => run.IdempotencyKey == key);
        return earlier is null && isFull
            ? throw TryLater.Because(
                StatusCode.ResourceExhausted, $"The queue is full: {limit} runs are waiting. Try again later.")
            : earlier;
    }
}
