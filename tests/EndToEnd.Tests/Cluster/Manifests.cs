using k8s;
using k8s.Models;

namespace Anomaly.EndToEnd.Tests.Cluster;

/// <summary>What kubectl renders of an overlay. A misspelt field is an error.</summary>
internal sealed class Manifests(string overlay)
{
    private readonly List<object> _objects = KubernetesYaml.LoadAllFromString(
        PodNetwork.Run($"kubectl kustomize '{Repository.PathOf($"k8s/overlays/{overlay}")}'"), strict: true);

    public static string? SkipReason => Installed.SkipWithout("kubectl");

    public T Named<T>(string name)
        where T : IKubernetesObject<V1ObjectMeta> => _objects.OfType<T>().Single(each => each.Name() == name);
}

internal sealed class KubernetesFactAttribute : FactAttribute
{
    public KubernetesFactAttribute() =>
        Skip = Manifests.SkipReason ?? PodNetwork.SkipReason ?? PostgresServer.SkipReason;
}
