using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Hosting;

/// <summary>Answers the call of a study: checks it if only that is asked, and otherwise streams its solution.</summary>
public static class StudyCalls
{
    /// <summary>For an engine that calls a neighbour to check and to solve.</summary>
    public static Task AnswerAsync<TUpdate, TStudy, TResult>(
        this IServerStreamWriter<TUpdate> stream,
        (TStudy? Study, bool ValidateOnly) request,
        Func<TStudy, CancellationToken, Task> validate,
        Func<TStudy, IProgress<Progress>, CancellationToken, Task<TResult>> solve,
        ServerCallContext context)
        where TUpdate : IMessage, new()
        where TStudy : class, new()
        where TResult : IMessage
    {
        var (study, cancellation) = (request.Study ?? new TStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? validate(study, cancellation)
            : stream.SolveAsync(
                async progress => Oneofs.Wrap<TUpdate>(await solve(study, progress, cancellation)),
                Oneofs.Wrap<TUpdate>,
                cancellation);
    }

    /// <summary>For an engine that checks a study by itself.</summary>
    public static Task AnswerAsync<TUpdate, TStudy, TResult>(
        this IServerStreamWriter<TUpdate> stream,
        (TStudy? Study, bool ValidateOnly) request,
        Action<TStudy> validate,
        Func<TStudy, IProgress<Progress>, CancellationToken, Task<TResult>> solve,
        ServerCallContext context)
        where TUpdate : IMessage, new()
        where TStudy : class, new()
        where TResult : IMessage => stream.AnswerAsync(
            request, (study, cancellation) => Task.Run(() => validate(study), cancellation), solve, context);

    /// <summary>For an engine that calls nobody.</summary>
    public static Task AnswerAsync<TUpdate, TStudy>(
        this IServerStreamWriter<TUpdate> stream,
        (TStudy? Study, bool ValidateOnly) request,
        Action<TStudy> validate,
        Func<TStudy, IProgress<Progress>, CancellationToken, IMessage> solve,
        ServerCallContext context)
        where TUpdate : IMessage, new()
        where TStudy : class, new() => stream.AnswerAsync(
            request,
            validate,
            (study, progress, cancellation) => Task.FromResult(solve(study, progress, cancellation)),
            context);
}
