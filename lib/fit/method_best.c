/* The findings of the best ansatz, whether its models agree, and what limits it. */
#include "fit/methods.h"

#include "base/text.h"
#include "fit/best.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>

enum { COMPARED_POINTS = 21, ENOUGH_SIZES = 3 };

static const double DISAGREEMENT = 2.5; /* in total errors */
static const double LARGE_ERROR = 0.1;  /* of the largest value of the curve */

/* The parts of the variance of one value. */
struct budget {
    double noise, leading, higher, aspect;
    const struct datum *noisiest; /* a row of the pair that adds most noise */
    size_t sizes;                 /* different thicknesses */
    double thickest;
};

static void add_points(const struct best *best, struct findings *findings)
{
    for (size_t i = 0; i < best->data.count; i++) {
        const struct datum *datum = &best->data.items[i];
        const struct term term = best_own_term(best, datum, NULL);
        const struct reading curve = best_curve(best, term.x);
        struct corrected point = {*datum, term.x, estimate_scale(1 / term.factor, &datum->estimate),
                                  curve.systematic, curve.error};
        point.estimate.value += curve.value - best->posterior.fitted[i] / term.factor;
        findings_add_point(findings, &point);
    }
}

static void add_model_lines(const struct best *best, size_t model, struct findings *findings)
{
    static const char *const names[] = {[MODEL_LS] = "Ls", [MODEL_G_TAU] = "g_tau"};
    for (size_t k = MODEL_G_TAU + 1; k-- > 0;) {
        char *name = text_format(best->data.models > 1 ? "%s:%s" : "%s", names[k],
                                 best->data.systems[model]->model->name);
        findings_add_line(findings, name, best_parameter(best, model, k));
        free(name);
    }
}

static bool is_of_model(const struct datum *datum, const void *model)
{
    return datum->model == *(const size_t *)model;
}

/* In total errors: how far two curves lie apart, in the mean square over the x that both cover, or at x = 0
 * if that is more. */
static double distance(const struct best *a, const struct best *b)
{
    const double low = fmax(a->low, b->low);
    const double high = fmin(a->high, b->high);
    double squares[2] = {0};
    for (int i = 0; low <= high && i <= COMPARED_POINTS; i++) {
        const bool at_zero = i == COMPARED_POINTS;
        const double x = at_zero ? fmin(fmax(0, low), high) : low + (high - low) * i / (COMPARED_POINTS - 1);
        const struct reading one = best_curve(a, x);
        const struct reading other = best_curve(b, x);
        squares[at_zero] += gsl_pow_2((one.value - other.value) /
                                      hypot(reading_total_error(one), reading_total_error(other)));
    }
    return sqrt(fmax(squares[0] / COMPARED_POINTS, squares[1]));
}

/* Fits each model alone, and compares their curves. */
static bool compare_models(const struct best *joint, const struct request *request, struct findings *findings,
                           struct report *report)
{
    struct best alone[MODEL_LIMIT] = {0};
    struct request whole = *request;
    double worst = 0;
    bool ok = true;
    whole.low = -HUGE_VAL;
    whole.high = HUGE_VAL;
    for (size_t m = 0; ok && m < joint->data.models; m++) {
        struct data data = data_select(&joint->data, is_of_model, &m);
        data.systems[0] = data.systems[m];
        data.models = 1;
        for (size_t i = 0; i < data.count; i++)
            data.items[i].model = 0;
        ok =
            best_fit(&data, &whole, &alone[m], report) || FAIL_IN(report, "%s", data.systems[0]->model->name);
        for (size_t k = 0; ok && k < m; k++)
            worst = fmax(worst, distance(&alone[k], &alone[m]));
        free(data.items);
    }
    for (size_t m = 0; m < joint->data.models; m++)
        best_free(&alone[m]);
    findings_add_line(findings, "disagreement", reading_plain(worst));
    text_append(findings->notes[NOTE_MODELS], MESSAGE_SIZE,
                "the models %s: fitted alone, their curves lie %.1f total errors apart",
                worst > DISAGREEMENT ? "disagree" : "agree", worst);
    if (ok && worst > DISAGREEMENT)
        report_warning(report, "%s", findings->notes[NOTE_MODELS]);
    return ok;
}

static void find_noisiest(const struct data *data, const double *weights, struct budget *budget)
{
    double most = -1;
    double of_set = 0;
    for (const struct datum *datum = data->items; datum < data->items + data->count; datum++) {
        const bool new_set = datum == data->items || datum->set != datum[-1].set;
        bool new_size = new_set;
        for (const struct datum *earlier = data->items; new_size && earlier < datum; earlier++)
            new_size = earlier->size != datum->size;
        of_set = (new_set ? 0 : of_set) + gsl_pow_2(weights[datum - data->items] * datum->estimate.error);
        budget->noisiest = of_set > most ? datum : budget->noisiest;
        budget->sizes += new_size;
        budget->thickest = fmax(budget->thickest, ceil(datum->size));
        most = fmax(most, of_set);
    }
}

static struct budget budget_at(const struct best *best, double x)
{
    const struct posterior *posterior = &best->posterior;
    struct probe probe = {0};
    struct solution solution;
    probe_add_curve(&probe, posterior, asinh(x / best->knee), 1);
    double *weights = probe_response(&probe, posterior);
    struct budget budget = {.noise = gsl_pow_2(probe_read(&probe, posterior).error),
                            .noisiest = best->data.items};
    const bool ok =
        regression_solve(&best->regression, posterior->sigmas, posterior_parameters(posterior), &solution);
    for (size_t f = FUNCTION_ASPECT; ok && f < best->regression.functions; f++)
        *(f == FUNCTION_ASPECT                       ? &budget.aspect
          : (f - FUNCTION_CORRECTIONS) % ORDERS == 0 ? &budget.leading
                                                     : &budget.higher) +=
            solution_prior_variance(&solution, f, weights, best->data.count);
    find_noisiest(&best->data, weights, &budget);
    solution_free(&solution);
    free(weights);
    return budget;
}

/* Appends to the note what the error at x is made of, and what would help. Returns how many thicknesses there
 * are. */
static size_t explain_error(const struct best *best, double x, char note[MESSAGE_SIZE])
{
    const struct budget budget = budget_at(best, x);
    const double largest = fmax(fmax(budget.noise, budget.aspect), fmax(budget.leading, budget.higher));
    const double total = reading_total_error(best_curve(best, x));
    const struct system *system = best->data.systems[0];
    bool improved =
        system_dimension(system) == 2 || !system->model->universality; /* nothing better is known */
    for (size_t m = 0; m < best->data.models; m++)
        improved |= system_is_improved(best->data.systems[m]);

    text_append(
        note, MESSAGE_SIZE,
        "the total error at x = %.3g is %.2g (noise %.2g, leading correction %.2g, higher ones %.2g, aspect "
        "ratio %.2g); it would shrink most with ",
        x, total, sqrt(budget.noise), sqrt(budget.leading), sqrt(budget.higher), sqrt(budget.aspect));
    if (budget.sizes < ENOUGH_SIZES)
        text_append(note, MESSAGE_SIZE, "more thicknesses, such as L = %.0f", 1.5 * budget.thickest);
    else if (largest == budget.noise)
        text_append(note, MESSAGE_SIZE, "more sweeps, above all for L = %.0f", ceil(budget.noisiest->size));
    else if (largest == budget.aspect)
        text_append(note, MESSAGE_SIZE, "wider films");
    else if (largest == budget.leading && !improved && system->model->universality)
        text_append(note, MESSAGE_SIZE, "the improved model, %s",
                    system->model->universality->improved_model);
    else
        text_append(note, MESSAGE_SIZE, "thicker films, such as L = %.0f", 1.5 * budget.thickest);
    return budget.sizes;
}

static void advise(const struct best *best, struct peak peak, struct findings *findings,
                   const struct report *report)
{
    const double x = fmin(fmax(0, best->low), best->high);
    const size_t sizes = explain_error(best, x, findings->notes[NOTE_ERROR]);
    if (!isnan(peak.x.value)) {
        text_append(findings->notes[NOTE_PEAK_ERROR], MESSAGE_SIZE, "for the peak, ");
        explain_error(best, peak.x.value, findings->notes[NOTE_PEAK_ERROR]);
    }
    double height = 0;
    for (size_t i = 0; i < CURVE_POINTS; i++)
        height = fmax(height, fabs(findings->curve[i].value));
    if (sizes < ENOUGH_SIZES || reading_total_error(best_curve(best, x)) > LARGE_ERROR * height)
        report_warning(report, "%s", findings->notes[NOTE_ERROR]);
}

bool method_best(const struct data *forces, const struct request *request, struct findings *findings,
                 struct report *report)
{
    struct best best;
    bool ok = best_fit(forces, request, &best, report);
    if (ok) {
        const struct peak peak = best_peak(&best);
        add_points(&best, findings);
        findings_span(findings, best.low, best.high);
        for (size_t i = 0; i < CURVE_POINTS; i++)
            findings->curve[i] = best_curve(&best, findings->x[i]);
        for (size_t k = 0; k < G_TAU; k++)
            findings_add_line(findings, request->ansatz->parameters[k].name,
                              (struct reading){0, 0, (double)NAN, 0});
        for (size_t m = 0; m < forces->models; m++)
            add_model_lines(&best, m, findings);
        findings_add_chi2(findings, best.posterior.chi2, best.posterior.freedom,
                          "the rows scatter more than their errors allow, so sys includes the excess",
                          report);
        findings_add_line(findings, "theta0",
                          best.low <= 0 && best.high >= 0 ? best_curve(&best, 0) : reading_unknown());
        findings_add_line(findings, "x_peak", peak.x);
        findings_add_line(findings, "theta_peak", peak.height);
        findings_add_line(findings, "ansatz_ratio", reading_unknown());
        advise(&best, peak, findings, report);
        ok = forces->models == 1 || compare_models(&best, request, findings, report);
    }
    best_free(&best);
    return ok;
}
