using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>The service that solves one kind of study, and the call that asks it to.</summary>
internal sealed record StudyKind(
    string Service, Action<IServiceCollection> AddClient, Func<IServiceProvider, Job, Task<StudyResult>> CallAsync)
{
    public static StudyKind Of<TClient>(string service, Func<TClient, Job, Task<StudyResult>> call)
        where TClient : ClientBase<TClient> => new(
            service,
            services => services.AddMeshClient<TClient>(service),
            (services, job) => call(
                job.ValidateOnly ? services.GetRequiredService<TClient>() : SingleTry<TClient>(services, service),
                job));

    // A solve that broke off may have killed its service, and must not be carried straight to the next replica.
    private static TClient SingleTry<TClient>(IServiceProvider services, string service) =>
        (TClient)Activator.CreateInstance(typeof(TClient), services.SingleTryInvoker(service))!;
}
