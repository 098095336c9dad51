using System.Collections;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A list of messages, each with the same fields. Its own text is the number of items.</summary>
internal sealed class ItemsField : Field
{
    /// <param name="path">The path of the list.</param>
    /// <param name="label">What the list is called.</param>
    /// <param name="help">What it means.</param>
    /// <param name="most">How many items the form can show.</param>
    /// <param name="fieldsAt">The fields of the item at a path. The first is its name.</param>
    public ItemsField(string path, string label, string help, int most, Func<string, IReadOnlyList<Field>> fieldsAt)
        : base(path, label, help) => Items = [.. Enumerable.Range(0, most).Select(i => fieldsAt($"{path}[{i}]"))];

    /// <summary>What one item is called, such as "strategy".</summary>
    public required string Noun { get; init; }

    /// <summary>Whether the first item starts unfolded, as the heart of its form.</summary>
    public bool IsOpen { get; init; }

    /// <summary>The fields of every item that the list can have.</summary>
    public IReadOnlyList<IReadOnlyList<Field>> Items { get; }

    /// <summary>The choices that tell an item from the others while it is folded.</summary>
    public static string Gist(IReadOnlyList<Field> item, StudyDraft draft) => string.Join(" · ", draft.Shown(item)
        .OfType<ChoiceField>()
        .Where(choice => choice.IsKey)
        .Select(choice => choice.Options.First(option => option.Value == draft[choice.Path]).Label));

    public IEnumerable<IReadOnlyList<Field>> ItemsIn(StudyDraft draft) => Items.Take(Count(draft));

    public int Count(StudyDraft draft) => int.Parse(draft[Path]);

    public void Add(StudyDraft draft)
    {
        var count = Count(draft);
        foreach (var field in Items[count])
        {
            draft[field.Path] = field.Read(new Study());
        }

        draft[Path] = $"{count + 1}";
    }

    /// <summary>The items after it move up, with their text as it was typed, or their lists as they are held.</summary>
    public void Remove(StudyDraft draft, int index)
    {
        var later = ItemsIn(draft).Skip(index).SelectMany(item => item).ToList();
        foreach (var (field, next) in later.Zip(later.Skip(Items[0].Count)))
        {
            if (draft.HolderOf(next)?.Clone() is { } holder)
            {
                ((IList)Target.Open(holder)).RemoveAt(index);
                draft.Take(field, holder);
            }
            else
            {
                draft[field.Path] = draft[next.Path];
            }
        }

        draft[Path] = $"{Math.Min(Count(draft), Items.Count) - 1}";
    }

    internal override string Read(Study study) => $"{(Target.Get(study) as IList)?.Count ?? 0}";

    // Items beyond those shown are written empty, so that the service refuses the count rather than losing them.
    internal override void Write(string text, Study study)
    {
        if (int.Parse(text) is > 0 and var count)
        {
            new FieldPath($"{Path}[{count - 1}]").Open(study);
        }
    }

    internal override string Part(long[] positions) => $"{Noun} {positions[0]}";
}
