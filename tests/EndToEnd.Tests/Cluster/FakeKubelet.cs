using System.Net.Http.Headers;
using Anomaly.EndToEnd.Tests.Service;
using k8s.Models;

namespace Anomaly.EndToEnd.Tests.Cluster;

/// <summary>
/// Runs pods' programs with exactly their arguments, variables and files, each in its namespace and with a root that
/// cannot be written.
/// </summary>
internal sealed class FakeKubelet : IAsyncDisposable
{
    private const string AccountFolder = "/run/secrets/kubernetes.io/serviceaccount";

    private readonly PodNetwork _network;
    private readonly FakePodListApi _api;
    private readonly V1Pod[] _pods;

    /// <param name="config">The operator's additions to the ConfigMap.</param>
    public FakeKubelet(PodNetwork network, Manifests manifests, IEnumerable<V1PodTemplateSpec> templates, string config)
    {
        _network = network;
        var map = manifests.Named<V1ConfigMap>("anomaly");
        _pods = [.. templates.Select((template, index) => PodOf(template, index, map.Namespace()))];
        _api = new FakePodListApi(network.Host, _pods);

        PodNetwork.Run($"cd '{Files.Root}'; '{Repository.PathOf("deploy/make-secrets")}' secret; mkdir map account");
        var (name, content) = map.Data.Single();
        Files.Write($"map/{name}", content + config);
        Files.Write("account/token", FakePodListApi.Token);
        Files.Write("account/namespace", map.Namespace());
        Files.Write("account/ca.crt", _api.Certificate.ExportCertificatePem());
    }

    /// <summary>The only folder that the pods' programs can write to.</summary>
    public ScratchFolder Files { get; } = new();

    public List<RunningService> Pods { get; } = [];

    public async Task StartAsync(string store)
    {
        Files.Write("secret/store", store);
        await _api.StartAsync();
        Pods.AddRange(_pods.Select(ProgramOf));
        foreach (var pod in Pods)
        {
            await pod.LaunchAsync();
        }

        foreach (var pod in Pods)
        {
            await pod.UntilReadyAsync();
            await LoopbackCluster.UntilUpAsync(pod, Pods.Count);
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var pod in Pods)
        {
            await pod.DisposeAsync();
        }

        await _api.DisposeAsync();
        Files.Dispose();
    }

    private V1Pod PodOf(V1PodTemplateSpec template, int index, string space) => new()
    {
        Metadata = new() { Name = $"anomaly-{index}", NamespaceProperty = space, Labels = template.Metadata.Labels },
        Spec = template.Spec,
        Status = new() { Phase = "Running", PodIP = $"{_network.AddressOf(index)}", ContainerStatuses = [] },
    };

    private RunningService ProgramOf(V1Pod pod, int index)
    {
        var container = pod.Spec.Containers.Single();
        var variables = container.Env.ToDictionary(variable => variable.Name, variable => ValueOf(variable, pod));
        string Expand(string text) =>
            variables.Aggregate(
                text, (done, each) => done.Replace($"$({each.Key})", each.Value, StringComparison.Ordinal));
        int PortOf(string name) => container.Ports.Single(port => port.Name == name).ContainerPort;

        Assert.Equal("serve", container.Args[0]);
        var program = new RunningService([.. container.Args.Skip(1).Select(Expand)])
        {
            Flows = new(_network.AddressOf(index), PortOf("netflow")),
        };
        program.Variables.Clear();
        variables.ToList().ForEach(variable => program.Variables[variable.Key] = variable.Value);
        program.Variables["KUBERNETES_SERVICE_HOST"] = $"{_network.Host}";
        program.Variables["KUBERNETES_SERVICE_PORT"] = $"{_api.Port}";
        program.Launcher.AddRange(["ip", "netns", "exec", _network.NamespaceOf(index)]);
        program.Launcher.AddRange(["sh", "-ec", MountsOf(pod), "-"]);

        var token = File.ReadAllText(Files.PathOf("secret/token")).Trim();
        program.Http.BaseAddress = new Uri($"http://{pod.Status.PodIP}:{PortOf("http")}");
        program.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
        return program;
    }

    private string ValueOf(V1EnvVar variable, V1Pod pod) => variable.ValueFrom switch
    {
        null => variable.Value,
        { FieldRef.FieldPath: "status.podIP" } => pod.Status.PodIP,
        _ => File.ReadAllText(Files.PathOf($"secret/{variable.ValueFrom.SecretKeyRef.Key}")),
    };

    /// <summary>"ip netns exec" gives the script a mount namespace of its own.</summary>
    private string MountsOf(V1Pod pod)
    {
        var mounts = pod.Spec.Containers.Single().VolumeMounts
            .Select(mount => (mount.MountPath, pod.Spec.Volumes.Single(volume => volume.Name == mount.Name)))
            .Select(each => (each.MountPath, Folder: each.Item2.Secret is null ? "map" : "secret"))
            .Append((MountPath: AccountFolder, Folder: "account"))
            .Select(each =>
                $"mkdir -p {each.MountPath}; mount -o bind,ro '{Files.PathOf(each.Folder)}' {each.MountPath}");
        return $"""
            mount -t tmpfs none /run
            {string.Join('\n', mounts)}
            mount --bind '{Files.Root}' '{Files.Root}'
            mount -o remount,bind,ro /
            exec "$@"
            """;
    }
}
