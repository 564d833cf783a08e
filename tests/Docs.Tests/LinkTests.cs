using System.Text.RegularExpressions;

namespace Docs.Tests;

public partial class LinkTests
{
    public static TheoryData<string> EveryPage => [.. Pages.All];

    [Theory, MemberData(nameof(EveryPage))]
    public void Each_link_leads_to_a_file_and_a_heading(string page) =>
        Assert.All(Link().Matches(Pages.Read(page)), link =>
        {
            string file = link.Groups["file"].Value;
            string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file);
            Assert.True(Path.Exists(Path.Combine(Pages.Root, target)), target);
            if (link.Groups["anchor"].Success)
            {
                Assert.Contains(link.Groups["anchor"].Value, Heading().Matches(Pages.Read(target)).Select(AnchorOf));
            }
        });

    [Fact]
    public void Each_package_has_a_README_without_links_into_the_repository()
    {
        Assert.Equal(Directory.GetDirectories(Path.Combine(Pages.Root, "src")).Length, Pages.OfPackages.Length);
        Assert.All(Pages.OfPackages, page => Assert.DoesNotMatch(Link(), Pages.Read(page)));
    }

    private static string AnchorOf(Match heading) =>
        string.Concat(
            heading.Groups[1].Value.ToLowerInvariant()
                .Replace(' ', '-')
                .Where(c => char.IsLetterOrDigit(c) || c == '-'));

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#\s]*)(?:#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
