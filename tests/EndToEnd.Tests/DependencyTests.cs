using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Anomaly.EndToEnd.Tests;

/// <summary>The directions that docs/architecture.md gives, checked on the project files and the built code.</summary>
public sealed class DependencyTests
{
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["Core"] = [],
        ["Ingest"] = ["Core"],
        ["Detectors"] = ["Core"],
        ["Simulation"] = ["Core"],
        ["Actors"] = ["Core", "Ingest", "Detectors"],
        ["Host"] = ["Core", "Ingest", "Detectors", "Simulation", "Actors"],
    };

    public static TheoryData<string> Projects { get; } =
        [.. Directory.GetDirectories(Repository.PathOf("src")).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_those_below_it(string project)
    {
        var referred = ItemsOf(project, "ProjectReference").Select(path => path.Split('/')[1]);

        Assert.Empty(referred.Except(Allowed[project]));
    }

    [Fact]
    public void Core_needs_no_package() => Assert.Empty(ItemsOf("Core", "PackageReference"));

    [Theory]
    [InlineData("Core")]
    [InlineData("Ingest")]
    [InlineData("Detectors")]
    [InlineData("Simulation")]
    public void Only_the_actors_and_the_host_know_Akka(string project) =>
        Assert.DoesNotContain(UsedBy(project), name => name.StartsWith("Akka", StringComparison.Ordinal));

    [Theory]
    [InlineData("Detectors", false)]
    [InlineData("Ingest", true)]
    public void Detectors_use_no_file_socket_clock_or_unseeded_chance(string project, bool uses)
    {
        string[] outside =
        [
            @"System\.IO\.", @"System\.Net\.", @"System\.Console", @"System\.TimeProvider", @"\.Stopwatch",
            @"\.get_(Utc)?Now$", @"\.get_TickCount", @"Random\.get_Shared", @"Guid\.NewGuid", @"Threading\.Timer",
        ];

        var used = UsedBy(project).Where(name => name.StartsWith("System.", StringComparison.Ordinal)
            && Regex.IsMatch(name, string.Join('|', outside)));

        Assert.True(used.Any() == uses, string.Join(", ", used));
    }

    private static IEnumerable<string> ItemsOf(string project, string kind) => XDocument
        .Load(Repository.PathOf($"src/{project}/Anomaly.{project}.csproj"))
        .Descendants(kind)
        .Select(item => item.Attribute("Include")!.Value);

    /// <summary>The full names of other assemblies' types, and of their members.</summary>
    private static List<string> UsedBy(string project)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load($"Anomaly.{project}").Location));
        var metadata = file.GetMetadataReader();
        string NameOf(TypeReferenceHandle handle)
        {
            var type = metadata.GetTypeReference(handle);
            return $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";
        }

        var members = metadata.MemberReferences
            .Select(metadata.GetMemberReference)
            .Where(member => member.Parent.Kind == HandleKind.TypeReference)
            .Select(member => $"{NameOf((TypeReferenceHandle)member.Parent)}.{metadata.GetString(member.Name)}");
        return [.. metadata.TypeReferences.Select(NameOf), .. members];
    }
}
