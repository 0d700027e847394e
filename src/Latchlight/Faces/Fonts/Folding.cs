using System.Text;

namespace Latchlight.Faces;

/// <summary>
/// Other spellings of a character, for a font that lacks it. These are tables because <see cref="string.Normalize()"/> needs
/// ICU, which a program in invariant globalization mode does not have.
/// </summary>
internal static class Folding
{
    private const string PrintableAscii =
        "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~";

    // U+30A1 to U+30FA. The few that have no half-width form take the kana that sounds the same.
    private static readonly string[] HalfWidthKana =
    [
        "ｧ", "ｱ", "ｨ", "ｲ", "ｩ", "ｳ", "ｪ", "ｴ", "ｫ", "ｵ", "ｶ", "ｶﾞ", "ｷ", "ｷﾞ", "ｸ",
        "ｸﾞ", "ｹ", "ｹﾞ", "ｺ", "ｺﾞ", "ｻ", "ｻﾞ", "ｼ", "ｼﾞ", "ｽ", "ｽﾞ", "ｾ", "ｾﾞ", "ｿ", "ｿﾞ",
        "ﾀ", "ﾀﾞ", "ﾁ", "ﾁﾞ", "ｯ", "ﾂ", "ﾂﾞ", "ﾃ", "ﾃﾞ", "ﾄ", "ﾄﾞ", "ﾅ", "ﾆ", "ﾇ", "ﾈ",
        "ﾉ", "ﾊ", "ﾊﾞ", "ﾊﾟ", "ﾋ", "ﾋﾞ", "ﾋﾟ", "ﾌ", "ﾌﾞ", "ﾌﾟ", "ﾍ", "ﾍﾞ", "ﾍﾟ", "ﾎ", "ﾎﾞ",
        "ﾎﾟ", "ﾏ", "ﾐ", "ﾑ", "ﾒ", "ﾓ", "ｬ", "ﾔ", "ｭ", "ﾕ", "ｮ", "ﾖ", "ﾗ", "ﾘ", "ﾙ",
        "ﾚ", "ﾛ", "ﾜ", "ﾜ", "ｲ", "ｴ", "ｦ", "ﾝ", "ｳﾞ", "ｶ", "ｹ", "ﾜﾞ", "ｲﾞ", "ｴﾞ", "ｦﾞ",
    ];

    /// <summary>What to show in place of a character: none, one or several others. False if nothing will do.</summary>
    public static bool TryFold(Rune character, out ReadOnlySpan<char> folded)
    {
        int code = character.Value;
        if (code is >= '！' and <= '～')
        {
            folded = PrintableAscii.AsSpan(code - '！', 1);
            return true;
        }

        string? text = code switch
        {
            >= 'ァ' and <= 'ヺ' => HalfWidthKana[code - 'ァ'],
            >= 'ぁ' and <= 'ゖ' => HalfWidthKana[code - 'ぁ'],
            '。' => "｡",
            '「' or '『' => "｢",
            '」' or '』' => "｣",
            '、' => "､",
            '・' => "･",
            'ー' => "ｰ",
            '゛' or '\u3099' => "ﾞ",
            '゜' or '\u309A' => "ﾟ",
            '〜' => "~",
            '￥' => "¥",
            '‘' or '’' or '‚' or '‛' or '′' or 'ʼ' => "'",
            '“' or '”' or '„' or '‟' or '″' => "\"",
            (>= '\u2010' and <= '\u2015') or '\u2212' => "-",
            '‹' => "<",
            '›' => ">",
            '…' => "...",
            '•' or '\u2219' or '\u22C5' => "·",
            '℃' => "°C",
            '℉' => "°F",
            '\u03BC' => "\u00B5", // Greek mu, for the micro sign
            '\u212A' => "K", // the kelvin sign
            '\u212B' => "\u00C5", // the ångström sign
            '\u00A0' or (>= '\u2000' and <= '\u200A') or '\u202F' or '\u205F' or '\u3000' => " ",
            (>= '\u200B' and <= '\u200F') or '\u2060' or (>= '\uFE00' and <= '\uFE0F') or '\uFEFF' => "", // these have no width
            _ => null,
        };
        folded = text;
        return text is not null;
    }

    /// <summary>The one character that a letter and the combining mark after it spell.</summary>
    public static bool TryCompose(char letter, char mark, out Rune composed)
    {
        ReadOnlySpan<char> pairs = LettersTaking(mark);
        for (int i = 0; i < pairs.Length; i += 2)
        {
            if (pairs[i] == letter)
            {
                composed = new Rune(pairs[i + 1]);
                return true;
            }
        }

        composed = default;
        return false;
    }

    // Each plain letter, then the same with the mark: Latin-1, Latin Extended-A, Greek and Cyrillic.
    private static string LettersTaking(char mark) => mark switch
    {
        '\u0300' => "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝ",
        '\u0301' => "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźΑΆΕΈΗΉΙΊΟΌΥΎΩΏαάεέηήιίοόυύωώГЃКЌгѓкќ",
        '\u0302' => "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
        '\u0303' => "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
        '\u0304' => "AĀaāEĒeēIĪiīOŌoōUŪuū",
        '\u0306' => "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў",
        '\u0307' => "CĊcċEĖeėGĠgġIİZŻzż",
        '\u0308' => "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёії",
        '\u030A' => "AÅaåUŮuů",
        '\u030B' => "OŐoőUŰuű",
        '\u030C' => "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
        '\u0327' => "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
        '\u0328' => "AĄaąEĘeęIĮiįUŲuų",
        _ => "",
    };
}
