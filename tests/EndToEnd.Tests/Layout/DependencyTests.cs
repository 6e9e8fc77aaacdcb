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
        ["Alerting"] = ["Core"],
        ["Mitigation"] = ["Core"],
        ["Storage"] = ["Core", "Alerting", "Mitigation"],
        ["Evaluation"] = ["Core", "Ingest", "Detectors", "Simulation"],
        ["Host"] = ["Actors", "Storage", "Evaluation"],
    };

    /// <summary>These name every method, and every method reads the settings. Released types require both.</summary>
    private static readonly string[] MethodRegistry = ["Detectors/Methods.cs", "Detectors/DetectionSettings.cs"];

    public static TheoryData<string> Projects { get; } =
        [.. Directory.GetDirectories(Repository.PathOf("src")).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_those_below_it(string project)
    {
        var referred = ItemsOf(project, "ProjectReference").Select(path => path.Split('/')[1]);

        Assert.Empty(referred.Except(Allowed[project]));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_of_a_project_depend_on_each_other(string project)
    {
        var references = SourceReferences.In(project)
            .Where(reference => !IsCompatibility(reference.From) && !MethodRegistry.Contains(reference.From));

        Assert.Empty(FolderCycles.In(references));
    }

    [Theory]
    [InlineData("A/X.cs", "B/Y.cs", "B/Z.cs", "A/Inner/W.cs", 2)]
    [InlineData("A/X.cs", "A/Inner/Y.cs", "A/Inner/Y.cs", "A/Z.cs", 2)]
    [InlineData("A/X.cs", "B/Y.cs", "B/Y.cs", "C/Z.cs", 0)]
    public void A_cycle_is_found_at_any_depth(string from, string to, string nextFrom, string nextTo, int inCycle) =>
        Assert.Equal(inCycle, FolderCycles.In([new(from, to), new(nextFrom, nextTo)]).Count);

    [Theory]
    [InlineData("Detectors")]
    [InlineData("Actors")]
    public void Nothing_uses_the_wrappers_of_released_types(string project) => Assert.DoesNotContain(
        SourceReferences.In(project), reference => IsCompatibility(reference.To) && !IsCompatibility(reference.From));

    [Theory]
    [InlineData("Alerting")]
    [InlineData("Mitigation")]
    public void Alerting_and_mitigation_know_no_database(string project) => Assert.DoesNotContain(
        UsedBy(project), name => Regex.IsMatch(name, @"^(System\.Data|Dapper|Npgsql|Microsoft\.Data)\."));

    [Fact]
    public void Core_needs_no_package() => Assert.Empty(ItemsOf("Core", "PackageReference"));

    [Theory]
    [InlineData("Core")]
    [InlineData("Ingest")]
    [InlineData("Detectors")]
    [InlineData("Simulation")]
    [InlineData("Alerting")]
    [InlineData("Mitigation")]
    [InlineData("Storage")]
    [InlineData("Evaluation")]
    public void Only_the_actors_and_the_host_know_Akka(string project) =>
        Assert.DoesNotContain(UsedBy(project), name => name.StartsWith("Akka", StringComparison.Ordinal));

    [Theory]
    [InlineData("Detectors", false)]
    [InlineData("Ingest", true)]
    public void Detectors_use_no_file_socket_clock_or_unseeded_randomness(string project, bool uses)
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

    private static bool IsCompatibility(string file) => file.Contains("/Compatibility/", StringComparison.Ordinal);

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
