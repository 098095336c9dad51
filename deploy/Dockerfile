# One image for each service. From the repository's root:
#   docker build -f deploy/Dockerfile --build-arg PROJECT=services/Probability/Service -t energymesh/probability .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG PROJECT
WORKDIR /source
COPY . .
# Publishing for one runtime leaves out the solvers' libraries for all the others.
RUN dotnet publish "$PROJECT" --use-current-runtime --self-contained false --output /app \
    && ln -s "$(dotnet msbuild "$PROJECT" -getProperty:AssemblyName)" /app/service

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# The base image's own port would compete with ours.
ENV ASPNETCORE_HTTP_PORTS="" ENERGYMESH_HttpPort=5080 ENERGYMESH_GrpcPort=5081 ENERGYMESH_DataDir=/tmp/energymesh
EXPOSE 5080 5081
# The base image's user "app", by number so that Kubernetes can tell that it is not root.
USER 1654
ENTRYPOINT ["/app/service"]
