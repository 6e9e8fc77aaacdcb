FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.*.props README.md ./
COPY src src
RUN dotnet publish src/Host --configuration Release --output /app -p:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# The image's own user, by number, so that Kubernetes can tell that it is not root.
USER 1654
EXPOSE 8080 2055/udp 4739/udp 6343/udp
ENTRYPOINT ["/app/anomaly"]
CMD ["--help"]
